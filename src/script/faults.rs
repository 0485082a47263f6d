//! Rhai's errors as diagnostics, and ours through Rhai.

use std::sync::Arc;

use rhai::{Dynamic, EvalAltResult, NativeCallContext, Position};

use crate::diagnostic::{Diagnostic, Kind, Origin, Place};
use crate::digest::Memo;
use crate::limits;
use crate::query::{Reader, read_text};
use crate::source::{SourcePath, below_source};

/// The result of a function that Rhai calls.
pub type RhaiResult<T = Dynamic> = Result<T, Box<EvalAltResult>>;

/// A script's path below `_src`, from the name that messages give it.
pub fn script_path(file: &str) -> Option<SourcePath> {
    SourcePath::resolve("", below_source(file)?).ok()
}

/// The place in the script `file` that one of Rhai's positions stands for.
pub fn place(reader: &Reader, file: &str, position: Position) -> Option<Place> {
    let line = position.line()?;
    let text = read_text(reader, &script_path(file)?).ok()?;
    Some(Origin { file, text: &text }.at(line, position.position()))
}

/// Where a script called the function that is running.
pub fn place_of_call(reader: &Reader, context: &NativeCallContext) -> Option<Place> {
    place(reader, context.call_source()?, context.call_position())
}

/// As `place_of_call`, with each script split into lines once, for a function that a long script may call on every
/// line.
#[derive(Default)]
pub struct CallPlaces(Memo<Arc<[String]>>);

impl CallPlaces {
    /// Where a script called the function that is running.
    pub fn of(&self, reader: &Reader, context: &NativeCallContext) -> Option<Place> {
        let file = context.call_source()?;
        let path = script_path(file)?;
        let read = || read_text(reader, &path).map(|text| text.lines().map(str::to_owned).collect());
        let lines = self.0.get_or_try(path.digest(), read);
        let position = context.call_position();
        let line = position.line()?;
        Some(Place::new(file, line, position.position(), lines.ok()?.get(line.checked_sub(1)?)?))
    }
}

/// The error for a value that nests past the limit.
pub fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("this value holds itself, or nests deeper than the limit of {}", limits::DATA_NESTING))
        .help("flatten it")
}

/// Wraps a diagnostic so that it passes through Rhai whole, for `explain` to unwrap.
pub fn throw(fault: Diagnostic) -> Box<EvalAltResult> {
    EvalAltResult::ErrorRuntime(Dynamic::from(fault), Position::NONE).into()
}

/// Turns Rhai's error into a diagnostic with a place and a way out. `file` is the script that was running.
pub fn explain(reader: &Reader, file: &str, mut error: EvalAltResult) -> Diagnostic {
    use EvalAltResult as Error;
    let place = place(reader, file, error.take_position());
    let fault = match error {
        Error::ErrorInFunctionCall(_, source, inner, _) if !source.is_empty() => explain(reader, &source, *inner),
        Error::ErrorInFunctionCall(_, _, inner, _) | Error::ErrorInModule(_, inner, _) => explain(reader, file, *inner),
        Error::ErrorRuntime(value, _) => {
            value.try_cast_result::<Diagnostic>().unwrap_or_else(|thrown| Diagnostic::new(thrown.to_string()))
        }
        other => passed_limit(&other).unwrap_or_else(|| mistake(other)),
    };
    match place {
        Some(place) => fault.reached_from_script(place),
        None => fault,
    }
}

fn passed_limit(error: &EvalAltResult) -> Option<Diagnostic> {
    let (message, help) = match error {
        EvalAltResult::ErrorTooManyOperations(_) | EvalAltResult::ErrorTerminated(..) => {
            let steps = limits::SCRIPT_OPERATIONS;
            let seconds = limits::SCRIPT_TIME.as_secs();
            (
                format!("this script passes the limit of {steps} steps or {seconds} seconds"),
                "look for a loop that does not end",
            )
        }
        EvalAltResult::ErrorStackOverflow(_) => (
            format!("calls nest deeper than the limit of {}", limits::SCRIPT_CALL_DEPTH),
            "look for a function that calls itself without end",
        ),
        EvalAltResult::ErrorDataTooLarge(what, _) => {
            (format!("{} passes the limit", what.to_lowercase()), "look for a loop that keeps adding to a value")
        }
        _ => return None,
    };
    Some(Diagnostic::new(message).help(help).of_kind(Kind::Limit))
}

fn mistake(error: EvalAltResult) -> Diagnostic {
    match error {
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            let call = call.replace("&str | ImmutableString | String", "string");
            Diagnostic::new(format!("there is no function {call}"))
                .help("check its name, and the number and types of its arguments; () is a missing value")
        }
        EvalAltResult::ErrorVariableNotFound(name, _) => Diagnostic::new(format!("there is no variable `{name}`"))
            .help("declare it with `let`; a `fn` sees only its arguments, `site` and `page`"),
        EvalAltResult::ErrorParsing(cause, _) => Diagnostic::new(format!("invalid Rhai: {cause}")).help(
            "maps are written #{ key: value } and statements end in `;`; \
             read a key that is a reserved word as post[\"default\"]",
        ),
        other => Diagnostic::new(other.to_string()).help("check the types of the values here; () is a missing value"),
    }
}
