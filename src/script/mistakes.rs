//! What only the engine knows of a call that failed: what its arguments were, and which names are near.

use rhai::{Engine, EvalAltResult, FuncInfo};

use super::bound::Bound;
use super::bridge::Bridge;
use super::faults::{explain, script_path};
use crate::diagnostic::{Diagnostic, nearest};
use crate::query::{Reader, near_field, read_text};

/// Has the engine note the kinds of the site's objects in each call that fails, since Rhai calls them all `object`.
pub fn note_failed_calls(engine: &mut Engine) {
    #[expect(deprecated, reason = "Rhai marks this as volatile, not as outdated")]
    engine.on_missing_function(|_, arguments, _, context| {
        let kinds = arguments.iter().filter_map(|argument| Some(argument.read_lock::<Bound>()?.0.kind()));
        if let Some(bridge) = Bridge::of(context.engine()) {
            bridge.failed_calls.lock().push(kinds.collect());
        }
        Ok(None)
    });
}

fn innermost(error: &mut EvalAltResult) -> &mut EvalAltResult {
    match error {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) | EvalAltResult::ErrorInModule(_, inner, _) => {
            innermost(inner)
        }
        other => other,
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// As `explain`, with the names that are near an unknown one. `typed` is the script's text if it is in no file.
pub fn explain_in(engine: &Engine, reader: &Reader, file: &str, typed: &str, mut error: EvalAltResult) -> Diagnostic {
    let failed = Bridge::of(engine).map(|bridge| std::mem::take(&mut *bridge.failed_calls.lock())).unwrap_or_default();
    let (mut function, mut variable) = (None, None);
    match innermost(&mut error) {
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            function = words(call).next().filter(|name| call.starts_with(name)).map(str::to_owned);
            // The calls around it have failed since.
            let kinds = failed.iter().rfind(|kinds| kinds.len() == call.matches("object").count());
            kinds.into_iter().flatten().for_each(|kind| *call = call.replacen("object", kind, 1));
        }
        EvalAltResult::ErrorMismatchDataType(_, found, _) if found == "object" => {
            *found = "a post or another of the site's objects".into();
        }
        EvalAltResult::ErrorVariableNotFound(name, _) => variable = Some(name.clone()),
        _ => {}
    }
    let fault = explain(reader, file, error);
    let in_file = fault.place().and_then(|place| read_text(reader, &script_path(place.file())?).ok());
    let script = in_file.as_deref().unwrap_or(typed);
    let line = fault.place().and_then(|place| script.lines().nth(place.line()? - 1)).unwrap_or(typed);

    let name = |info: FuncInfo| Some(info.metadata.name.to_string());
    let functions = if function.is_some() { engine.collect_fn_metadata(None, name, true) } else { Vec::new() };
    let unknown = function.filter(|name| !functions.contains(name));
    let defined = script.split("fn ").skip(1).filter_map(|rest| words(rest).next());
    // A key that a post lacks is (), and fails only where it is used.
    let fields =
        line.split('.').skip(1).filter_map(|rest| words(rest).next().filter(|it| !rest[it.len()..].starts_with('(')));
    let near = (unknown.and_then(|typed| nearest(&typed, functions.iter().map(String::as_str).chain(defined))))
        .or_else(|| nearest(&variable?, words(script).chain(["site", "page"])))
        .or_else(|| {
            let mut fields = fields.filter(|_| fault.message().contains("()"));
            fields.find_map(|name| Some(format!("`{name}` is no field; {}", near_field(reader, name, [].into_iter())?)))
        });
    near.into_iter().fold(fault.clone(), Diagnostic::note)
}
