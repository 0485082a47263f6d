//! Jinja's filters that order items by a field. They panic over two fields that have failed, so these look first.

use minijinja::value::{Rest, ValueKind, ValueOrKwargs, from_args};
use minijinja::{Environment, Error, State, Value as Jinja, filters};

type Filter = fn(&State, &[Jinja]) -> Result<Jinja, Error>;

pub fn register(environment: &mut Environment<'static>) {
    let stock: [(&str, Filter); 5] = [
        ("sort", |state, all| from_args(all).and_then(|(items, named)| filters::sort(state, items, named))),
        ("unique", |state, all| from_args(all).and_then(|(items, named)| filters::unique(state, items, named))),
        ("min", |state, all| from_args(all).and_then(|(items, named)| filters::min(state, items, named))),
        ("max", |state, all| from_args(all).and_then(|(items, named)| filters::max(state, items, named))),
        ("groupby", |_, all| from_args(all).and_then(|(items, field, named)| filters::groupby(items, field, named))),
    ];
    for (name, filter) in stock {
        environment.add_filter(name, move |state: &State, arguments: Rest<ValueOrKwargs>| {
            let mut arguments = arguments.into_values();
            check_fields(state, &mut arguments)?;
            filter(state, &arguments)
        });
    }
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
