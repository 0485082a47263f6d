//! Rhai's errors as diagnostics, and ours through Rhai.

use rhai::{Dynamic, EvalAltResult, Position};

use super::code::Code;
use crate::diagnostic::{Diagnostic, Kind};
use crate::limits;

pub fn throw(fault: Diagnostic) -> Box<EvalAltResult> {
    EvalAltResult::ErrorRuntime(Dynamic::from(fault), Position::NONE).into()
}

/// `file` is the script that was running.
pub fn explain(code: &Code, file: &str, mut error: EvalAltResult) -> Diagnostic {
    use EvalAltResult as Error;
    let place = code.place(file, error.take_position());
    let limit = |message: String, help: &str| Diagnostic::new(message).help(help).of_kind(Kind::Limit);
    let fault = match error {
        Error::ErrorInFunctionCall(_, source, inner, _) => explain(code, if source.is_empty() { file } else { &source }, *inner),
        Error::ErrorInModule(_, inner, _) => explain(code, file, *inner),
        Error::ErrorRuntime(value, _) => value.try_cast_result::<Diagnostic>().unwrap_or_else(|thrown| Diagnostic::new(thrown.to_string())),
        Error::ErrorTooManyOperations(_) | Error::ErrorTerminated(..) => limit(
            format!("this script passes the limit of {} steps or {} seconds", limits::SCRIPT_OPERATIONS, limits::SCRIPT_TIME.as_secs()),
            "look for a loop that does not end",
        ),
        Error::ErrorStackOverflow(_) => {
            limit(format!("calls nest deeper than the limit of {}", limits::SCRIPT_CALL_DEPTH), "look for a function that calls itself without end")
        }
        Error::ErrorDataTooLarge(what, _) => limit(format!("{} passes the limit", what.to_lowercase()), "look for a loop that keeps adding to a value"),
        Error::ErrorFunctionNotFound(call, _) => {
            Diagnostic::new(format!("there is no function {}", call.replace("&str | ImmutableString | String", "string")))
                .help("check its name, and the number and types of its arguments; () is a missing value")
        }
        Error::ErrorVariableNotFound(name, _) => Diagnostic::new(format!("there is no variable `{name}`"))
            .help("declare it with `let`; a `fn` sees only its arguments, `site` and `page`"),
        Error::ErrorParsing(cause, _) => Diagnostic::new(format!("invalid Rhai: {cause}"))
            .help("maps are written #{ key: value } and statements end in `;`; read a key that is a reserved word as post[\"default\"]"),
        other => Diagnostic::new(other.to_string()).help("check the types of the values here; () is a missing value"),
    };
    place.into_iter().fold(fault, Diagnostic::reached_from_script)
}
