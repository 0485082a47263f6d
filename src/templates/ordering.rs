//! Jinja's filters that order items by a field. They panic over two fields that have failed, so these look first.
//! Those that sort also go by the page's alphabet.

use minijinja::value::{Rest, ValueKind, ValueOrKwargs, from_args};
use minijinja::{Environment, Error, State, Value as Jinja, filters};

use super::context::Context;
use super::faults::with_context;
use crate::locale::Collation;
use crate::query::{Slot, sorting_language};

type Filter = fn(&State, &[Jinja]) -> Result<Jinja, Error>;

pub fn register(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let stock: [(&str, Filter); 6] = [
        ("dictsort", |_, all| from_args(all).and_then(|(map, named)| filters::dictsort(map, named))),
        ("sort", |state, all| from_args(all).and_then(|(items, named)| filters::sort(state, items, named))),
        ("unique", |state, all| from_args(all).and_then(|(items, named)| filters::unique(state, items, named))),
        ("min", |state, all| from_args(all).and_then(|(items, named)| filters::min(state, items, named))),
        ("max", |state, all| from_args(all).and_then(|(items, named)| filters::max(state, items, named))),
        ("groupby", |_, all| from_args(all).and_then(|(items, field, named)| filters::groupby(items, field, named))),
    ];
    for (name, filter) in stock {
        let slot = slot.clone();
        environment.add_filter(name, move |state: &State, arguments: Rest<ValueOrKwargs>| {
            let mut arguments = arguments.into_values();
            check_fields(state, &mut arguments)?;
            let ordered = filter(state, &arguments)?;
            in_alphabet(&slot, name, ordered, arguments.last().filter(|last| last.is_kwargs()))
        });
    }
}

/// Sorts anew by the page's alphabet, if all that is compared is text. `named` are the filter's keyword arguments.
fn in_alphabet(slot: &Slot<Context>, filter: &str, sorted: Jinja, named: Option<&Jinja>) -> Result<Jinja, Error> {
    if !matches!(filter, "sort" | "dictsort" | "groupby") {
        return Ok(sorted);
    }
    let option = |name: &str| named.and_then(|named| named.get_attr(name).ok()).unwrap_or_default();
    let attribute = option("attribute");
    let key_of = |item: &Jinja| match filter {
        "sort" => {
            let mut steps = attribute.as_str().into_iter().flat_map(|path| path.split('.'));
            steps.try_fold(item.clone(), |holder, name| holder.get_attr(name))
        }
        _ => item.get_item_by_index(usize::from(option("by").as_str() == Some("value"))),
    };
    let pairs: Option<Vec<_>> = sorted.try_iter()?.map(|item| Some((key_of(&item).ok()?.to_str()?, item))).collect();
    let Some(mut pairs) = pairs.filter(|_| !option("case_sensitive").is_true()) else { return Ok(sorted) };
    let Some(language) = with_context(slot, |context| sorting_language(context.reader()))? else { return Ok(sorted) };
    let collation = Collation::of(Some(&language));
    let is_reversed = option("reverse").is_true();
    pairs.sort_by(|(a, _), (b, _)| if is_reversed { collation.compare(b, a) } else { collation.compare(a, b) });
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
        for path in fields.split(',') {
            let field = path.trim().split('.').try_fold(item.clone(), |holder, name| holder.get_attr(name));
            if let Some(failed) = field.ok().filter(|field| field.kind() == ValueKind::Invalid) {
                return Jinja::from(vec![failed]).try_iter()?.checked().try_for_each(|fault| fault.map(drop));
            }
        }
        checked.push(item);
    }
    *items = checked.into();
    Ok(())
}
