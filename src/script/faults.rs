//! Rhai's errors as diagnostics, and ours through Rhai.

use rhai::{Dynamic, EvalAltResult, NativeCallContext, Position};

use crate::diagnostic::{Diagnostic, Kind, Origin, Place};
use crate::limits;
use crate::query::{Reader, read_text};
use crate::source::{SourcePath, below_source};

pub type RhaiResult<T = Dynamic> = Result<T, Box<EvalAltResult>>;

/// From the name that messages give a script.
pub fn script_path(file: &str) -> Option<SourcePath> {
    SourcePath::resolve("", below_source(file)?).ok()
}

pub fn place(reader: &Reader, file: &str, position: Position) -> Option<Place> {
    let line = position.line()?;
    let text = read_text(reader, &script_path(file)?).ok()?;
    Some(Origin { file, text: &text }.at(line, position.position()))
}

pub fn place_of_call(reader: &Reader, context: &NativeCallContext) -> Option<Place> {
    place(reader, context.call_source()?, context.call_position())
}

pub fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("this value holds itself, or nests deeper than the limit of {}", limits::DATA_NESTING))
        .help("flatten it")
}

pub fn throw(fault: Diagnostic) -> Box<EvalAltResult> {
    EvalAltResult::ErrorRuntime(Dynamic::from(fault), Position::NONE).into()
}

/// `file` is the script that was running.
pub fn explain(reader: &Reader, file: &str, mut error: EvalAltResult) -> Diagnostic {
    use EvalAltResult as Error;
    let place = place(reader, file, error.take_position());
    let limit = |message: String, help: &str| Diagnostic::new(message).help(help).of_kind(Kind::Limit);
    let fault = match error {
        Error::ErrorInFunctionCall(_, source, inner, _) => explain(reader, if source.is_empty() { file } else { &source }, *inner),
        Error::ErrorInModule(_, inner, _) => explain(reader, file, *inner),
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
