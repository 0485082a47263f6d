//! `lang` and `languages` in the config.

use std::sync::Arc;

use super::ids::LanguageId;
use super::output_path::OutputPath;
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::formats::{Data, DataMap};
use crate::locale::LanguageCode;

const KEY: &str = "languages";
const NAME_KEY: &str = "language_name";
pub const FOLDER_KEY: &str = "language_folder";

/// These act on the site as a whole.
const SHARED_KEYS: [&str; 16] = [
    "future",
    "data_folder",
    "repo_folders",
    "versions",
    "url",
    "dest",
    "theme",
    "encoding",
    "timezone",
    "markdown",
    "images",
    "renderers",
    "fences",
    "code_highlight",
    "lang",
    KEY,
];

/// One of the languages that the site is built in.
pub struct Language {
    pub id: LanguageId,
    pub code: LanguageCode,
    pub name: Arc<str>,
    /// What its output paths start with: `de/`, or nothing for the default language.
    pub folder: String,
    /// Its own values of config keys.
    pub keys: DataMap,
}

impl Language {
    /// Moves an output path into this language's folder.
    pub fn place(&self, path: OutputPath) -> Result<OutputPath> {
        if self.folder.is_empty() { Ok(path) } else { OutputPath::parse(&[&self.folder, &*path].concat()) }
    }
}

/// Whether a name is plain enough to be the folder of a language's outputs.
pub fn is_language_folder(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}

/// At least one; the first is the default.
pub struct Languages(Vec<Language>);

/// Each language's code as typed, with its own keys.
fn entries(given: &Data) -> Result<Vec<(String, DataMap)>> {
    let wrong = |what: &Data| {
        Diagnostic::new(format!("`{KEY}` cannot hold {}", what.kind()))
            .help("write `languages: [en, de]`, or each code with its keys below it; if the key is your own, rename it")
    };
    let entry = |(code, own): (&Arc<str>, &Data)| match own {
        Data::None => Ok((code.to_string(), DataMap::default())),
        Data::Text(_) => Ok((code.to_string(), DataMap::from_iter([(NAME_KEY.into(), own.clone())]))),
        Data::Map(keys) => Ok((code.to_string(), DataMap::clone(keys))),
        other => Err(wrong(other)),
    };
    let mut all = Vec::new();
    for item in given.items() {
        match item {
            Data::Text(line) => all.extend(line.split(',').map(|code| (code.trim().to_owned(), DataMap::default()))),
            Data::Map(map) => all.extend(map.iter().map(entry).collect::<Result<Vec<_>>>()?),
            other => return Err(wrong(other)),
        }
    }
    Ok(all)
}

impl Languages {
    fn only(code: LanguageCode) -> Self {
        let name = code.own_name(false).into();
        Self(vec![Language { id: LanguageId::DEFAULT, code, name, folder: String::new(), keys: DataMap::default() }])
    }

    /// Leaves `lang` in `keys` as it should be spelled.
    pub fn read(keys: &mut DataMap, origin: Origin, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let typed = keys.get("lang").and_then(Data::as_str).filter(|typed| !typed.is_empty());
        let own = typed.map(LanguageCode::parse).transpose().map_err(|fault| fault.at(origin.key("lang")))?;
        let listed = entries(keys.get(KEY).unwrap_or(&Data::None)).map_err(|fault| fault.at(origin.key(KEY)))?;
        let mut all = Self(Vec::new());
        for (typed, own_keys) in listed {
            all.add(&typed, own_keys).map_err(|fault| fault.at(origin.key_in(KEY, &typed)))?;
        }
        if all.0.is_empty() {
            keys.extend(own.as_ref().map(|code| ("lang".into(), (**code).into())));
            return Ok(Self::only(own.unwrap_or_else(LanguageCode::english)));
        }
        // A new site has `lang: en` without anyone having chosen it.
        if let Some(own) = own.filter(|own| !own.is("en") && !own.is(&all.0[0].code)) {
            let message = format!("posts are in `{}`, the first of `{KEY}`, although `lang` is `{own}`", all.0[0].code);
            warnings.push(Diagnostic::new(message).at(origin.key("lang")).help("put it first, or remove `lang`"));
        }
        all.give_names();
        Ok(all)
    }

    fn add(&mut self, typed: &str, mut keys: DataMap) -> Result<()> {
        if ["code", "name", "title", "lang", NAME_KEY].contains(&typed) {
            return Err(Diagnostic::new(format!("`{typed}` stands where a language's code should"))
                .help("write each code as a key, like `de:`, with its own keys indented below it"));
        }
        let code = LanguageCode::parse(typed)?;
        if self.coded(&code).is_some() {
            return Err(Diagnostic::new(format!("`{code}` is listed twice")).help("remove one"));
        }
        if let Some(key) = keys.keys().find(|key| SHARED_KEYS.contains(&key.split('.').next().unwrap_or(key))) {
            return Err(Diagnostic::new(format!("`{key}` cannot differ between languages"))
                .help("move it to the top level of config.yml"));
        }
        let name = keys.shift_remove(NAME_KEY).and_then(|name| name.to_text().map(Arc::from)).unwrap_or_default();
        keys.insert("lang".into(), (*code).into());
        let folder = self.next_folder(&code, keys.shift_remove(FOLDER_KEY))?;
        let id = if self.0.is_empty() { LanguageId::DEFAULT } else { LanguageId::of(&code) };
        self.0.push(Language { id, code, name, folder, keys });
        Ok(())
    }

    fn next_folder(&self, code: &LanguageCode, given: Option<Data>) -> Result<String> {
        let name = match given.filter(|given| !given.is_none()) {
            None if self.0.is_empty() => return Ok(String::new()),
            None => code.to_lowercase(),
            Some(_) if self.0.is_empty() => {
                return Err(Diagnostic::new(format!("the first language is at the root, so it has no `{FOLDER_KEY}`"))
                    .help("remove the key, or start the routes' patterns with a folder"));
            }
            Some(given) => {
                given.as_str().filter(|name| is_language_folder(name)).map(str::to_owned).ok_or_else(|| {
                    Diagnostic::new(format!("`{FOLDER_KEY}` must be one name of letters, digits, - and _"))
                        .help(format!("write `{FOLDER_KEY}: {code}`"))
                })?
            }
        };
        let folder = name + "/";
        match self.0.iter().find(|other| other.folder.eq_ignore_ascii_case(&folder)) {
            Some(other) => Err(Diagnostic::new(format!("`{code}` and `{}` both have the folder {folder}", other.code))
                .help(format!("give one another `{FOLDER_KEY}`"))),
            None => Ok(folder),
        }
    }

    fn give_names(&mut self) {
        let codes: Vec<_> = self.0.iter().map(|language| language.code.clone()).collect();
        for language in self.0.iter_mut().filter(|language| language.name.is_empty()) {
            let has_kin = codes.iter().filter(|code| code.base() == language.code.base()).count() > 1;
            language.name = language.code.own_name(has_kin).into();
        }
    }

    /// Every language, the default one first.
    pub fn all(&self) -> &[Language] {
        &self.0
    }

    /// Whether the site has more than its default language.
    pub fn are_several(&self) -> bool {
        self.0.len() > 1
    }

    /// Fails for a language that has gone since an earlier build.
    pub fn get(&self, id: LanguageId) -> Result<&Language> {
        self.0.iter().find(|language| language.id == id).ok_or_else(|| Diagnostic::new("this language is gone"))
    }

    /// The site's language that has this code, if any.
    pub fn coded(&self, typed: &str) -> Option<&Language> {
        self.0.iter().find(|language| language.code.is(typed))
    }

    /// The language that a code on the command line names, or the error that the site lacks it.
    pub fn require(&self, typed: &str) -> Result<&Language> {
        let code = LanguageCode::parse(typed)?;
        self.coded(&code).filter(|_| self.are_several()).ok_or_else(|| {
            Diagnostic::new(format!("`{code}` is not among the site's languages"))
                .maybe_help(did_you_mean(
                    &code,
                    self.0.iter().map(|language| &*language.code).filter(|it| *it != &*code),
                ))
                .help(format!("list it in config.yml, like `languages: [en, {code}]`"))
        })
    }

    /// Parts `walk.de` into its name and its language. Any other suffix is a part of the name.
    pub fn split_suffix<'a>(&self, stem: &'a str) -> (&'a str, Option<LanguageId>) {
        let parts = self.are_several().then(|| stem.rsplit_once('.')).flatten().filter(|(name, _)| !name.is_empty());
        parts.and_then(|(name, suffix)| Some((name, Some(self.coded(suffix)?.id)))).unwrap_or((stem, None))
    }
}
