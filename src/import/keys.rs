//! Looking values up in another program's settings and headers.

use jiff::tz::TimeZone;

use crate::formats::{Data, DataMap, Date};

/// Lookups in settings. A `path` is a key in any letter case, or several with dots between them.
pub trait Keys {
    /// None also for a key without a value.
    fn at(&self, path: &str) -> Option<&Data>;

    /// Removes a key of the top level.
    fn take(&mut self, key: &str) -> Option<Data>;

    /// A single value that is not empty.
    fn text(&self, path: &str) -> Option<String> {
        Some(self.at(path)?.to_text()?.into_owned()).filter(|text| !text.trim().is_empty())
    }

    /// Removes a key of the top level, and gives its value if that is a single one.
    fn take_text(&mut self, key: &str) -> Option<String> {
        Some(self.take(key)?.to_text()?.into_owned())
    }

    fn text_or(&self, path: &str, otherwise: &str) -> String {
        self.text(path).unwrap_or_else(|| otherwise.to_owned())
    }

    fn first_text(&self, paths: &[&str]) -> Option<String> {
        paths.iter().find_map(|path| self.text(path))
    }

    fn flag(&self, path: &str) -> Option<bool> {
        self.at(path)?.to_flag()
    }

    fn is_on(&self, path: &str) -> bool {
        self.flag(path) == Some(true)
    }

    fn number(&self, path: &str) -> Option<usize> {
        self.text(path)?.trim().parse().ok()
    }

    fn integer(&self, path: &str) -> Option<i64> {
        self.text(path)?.trim().parse().ok()
    }

    /// A list's items, or one value alone.
    fn items(&self, path: &str) -> &[Data] {
        self.at(path).map_or(&[], Data::items)
    }

    /// The single values among those.
    fn texts(&self, path: &str) -> Vec<String> {
        let texts = self.items(path).iter().filter_map(|item| Some(item.to_text()?.into_owned()));
        texts.filter(|text| !text.trim().is_empty()).collect()
    }

    /// Empty unless there is a map.
    fn section(&self, path: &str) -> DataMap {
        self.at(path).and_then(Data::as_map).map(|map| DataMap::clone(map)).unwrap_or_default()
    }

    fn date(&self, path: &str) -> Option<Date> {
        Date::parse(&self.text(path)?, &TimeZone::UTC).ok()
    }
}

fn position(map: &DataMap, key: &str) -> Option<usize> {
    map.get_index_of(key).or_else(|| map.keys().position(|known| known.eq_ignore_ascii_case(key)))
}

impl Keys for DataMap {
    fn at(&self, path: &str) -> Option<&Data> {
        let nested = || {
            let (first, rest) = path.split_once('.')?;
            self[position(self, first)?].as_map()?.at(rest)
        };
        position(self, path).map(|index| &self[index]).or_else(nested).filter(|value| !value.is_none())
    }

    fn take(&mut self, key: &str) -> Option<Data> {
        self.shift_remove_index(position(self, key)?).map(|(_, value)| value).filter(|value| !value.is_none())
    }
}

/// Merges two maps. The values of `over` win, down through the maps that both have.
pub fn merge(under: &mut DataMap, over: &DataMap) {
    for (key, value) in over {
        match (position(under, key), value) {
            (Some(index), Data::Map(inner)) if under[index].as_map().is_some() => {
                let mut merged = under.section(key);
                merge(&mut merged, inner);
                under[index] = merged.into();
            }
            (Some(index), _) => under[index] = value.clone(),
            (None, _) => _ = under.insert(key.clone(), value.clone()),
        }
    }
}

/// Whether it is more than null, empty text or an empty list.
pub fn has_value(value: &Data) -> bool {
    !value.items().is_empty() && value.as_str() != Some("")
}

/// A map of those pairs that have a value.
pub fn given<const N: usize>(pairs: [(&str, Data); N]) -> DataMap {
    pairs.into_iter().filter(|(_, value)| has_value(value)).map(|(key, value)| (key.into(), value)).collect()
}
