//! The function `render_template`, by which a script can use a template.

use minijinja::value::Kwargs;
use minijinja::{State, Value as Jinja};

use crate::templates::{Adding, PageScope, is_markup, keywords, require_template, run_file, with_context};

/// What a template gives. The keyword arguments are its variables, and `page` is its item.
pub fn add_render_template(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, name: &str, named: Kwargs| {
        let mut variables = keywords(&named)?;
        with_context(&slot, |context| {
            let reader = context.reader();
            let file = require_template(reader, caller.name(), name)?;
            let page = variables.shift_remove("page").or_else(|| reader.page().cloned()).unwrap_or_default();
            let scope = Jinja::from_object(PageScope::new(reader, page, Some(variables.into()), None));
            let text = reader.nested(|| run_file(context, &file, scope))?;
            Ok(if is_markup(&file) { Jinja::from_safe_string(text) } else { text.into() })
        })
    });
}
