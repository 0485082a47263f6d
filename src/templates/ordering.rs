//! Jinja's filters that order items by a field. They panic over two fields that have failed, so these look first.
//! Those that sort also go by the page's alphabet.

use std::cmp::Ordering;

use minijinja::value::{Rest, ValueKind, ValueOrKwargs, from_args};
use minijinja::{Error, State, Value as Jinja, filters};

use super::adding::Adding;
use super::context::Context;
use super::faults::with_context;
use crate::locale::Collation;
use crate::pool::Slot;
use crate::query::page_language;

/// One of Jinja's own filters, called with its input and its arguments in one list.
pub type StockFilter = fn(&State, &[Jinja]) -> Result<Jinja, Error>;

pub const DICTSORT: StockFilter = |_, all| from_args(all).and_then(|(map, named)| filters::dictsort(map, named));
pub const SORT: StockFilter = |state, all| from_args(all).and_then(|(items, named)| filters::sort(state, items, named));
pub const UNIQUE: StockFilter =
    |state, all| from_args(all).and_then(|(items, named)| filters::unique(state, items, named));
pub const MIN: StockFilter = |state, all| from_args(all).and_then(|(items, named)| filters::min(state, items, named));
pub const MAX: StockFilter = |state, all| from_args(all).and_then(|(items, named)| filters::max(state, items, named));
pub const GROUPBY: StockFilter =
    |_, all| from_args(all).and_then(|(items, field, named)| filters::groupby(items, field, named));

/// Adds a filter that checks the items' fields, runs Jinja's own, and then goes by the page's alphabet.
pub fn add_checked(row: Adding, filter: StockFilter) {
    let (slot, name) = (row.slot(), row.name);
    row.add(move |state: &State, arguments: Rest<ValueOrKwargs>| {
        let mut arguments = arguments.into_values();
        check_fields(state, &mut arguments)?;
        let ordered = filter(state, &arguments)?;
        in_alphabet(&slot, name, ordered, arguments.last().filter(|last| last.is_kwargs()))
    });
}

/// The values at the paths that `fields` lists, with commas between them.
fn fields_of(item: &Jinja, fields: &str) -> Vec<Jinja> {
    let step = |holder: Jinja, name: &str| match name.parse() {
        Ok(index) => holder.get_item_by_index(index),
        Err(_) => holder.get_attr(name),
    };
    fields.split(',').map(|path| path.trim().split('.').try_fold(item.clone(), step).unwrap_or_default()).collect()
}

/// Sorts anew by the page's alphabet, if text is compared. `named` are the filter's keyword arguments.
fn in_alphabet(slot: &Slot<Context>, filter: &str, sorted: Jinja, named: Option<&Jinja>) -> Result<Jinja, Error> {
    let option = |name: &str| named.and_then(|named| named.get_attr(name).ok()).unwrap_or_default();
    if !matches!(filter, "sort" | "dictsort" | "groupby") || option("case_sensitive").is_true() {
        return Ok(sorted);
    }
    let attribute = option("attribute");
    let keys_of = |item: &Jinja| match (filter, attribute.as_str()) {
        ("sort", Some(fields)) => fields_of(item, fields),
        ("sort", None) => vec![item.clone()],
        _ => fields_of(item, if option("by").as_str() == Some("value") { "1" } else { "0" }),
    };
    let mut pairs: Vec<_> = sorted.try_iter()?.map(|item| (keys_of(&item), item)).collect();
    let kinds = || pairs.iter().flat_map(|(keys, _)| keys).map(Jinja::kind);
    let is_plain = |kind| {
        matches!(kind, ValueKind::String | ValueKind::Number | ValueKind::Bool | ValueKind::None | ValueKind::Undefined)
    };
    if !kinds().any(|kind| kind == ValueKind::String) || !kinds().all(is_plain) {
        return Ok(sorted);
    }
    let collation = with_context(slot, |context| page_language(context.reader()).map(Collation::of))?;
    let compare = |(a, b): (&Jinja, &Jinja)| match (a.as_str(), b.as_str()) {
        (Some(a), Some(b)) => collation.compare(a, b),
        _ => a.cmp(b),
    };
    let is_reversed = option("reverse").is_true();
    pairs.sort_by(|(a, _), (b, _)| {
        let order = a.iter().zip(b).map(compare).find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        if is_reversed { order.reverse() } else { order }
    });
    Ok(pairs.into_iter().map(|(_, item)| item).collect())
}

/// The first argument holds the items, and the second names their fields.
fn check_fields(state: &State, arguments: &mut [Jinja]) -> Result<(), Error> {
    let [items, second, ..] = arguments else { return Ok(()) };
    let fields = if second.is_kwargs() { second.get_attr("attribute")? } else { second.clone() };
    let is_list = matches!(items.kind(), ValueKind::Seq | ValueKind::Iterable);
    let Some(fields) = fields.as_str().filter(|_| is_list) else { return Ok(()) };
    // Some lists can be gone through only once.
    let mut checked = Vec::new();
    for item in items.try_iter()?.checked() {
        let item = item?;
        state.consume_fuel(1)?;
        // Going through them gives the fault of one that has failed.
        for field in Jinja::from(fields_of(&item, fields)).try_iter()?.checked() {
            field?;
        }
        checked.push(item);
    }
    *items = checked.into();
    Ok(())
}
