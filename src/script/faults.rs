//! Rhai's errors as diagnostics, and ours through Rhai.

use std::sync::Arc;

use rhai::{Dynamic, EvalAltResult, NativeCallContext, Position};

use crate::diagnostic::{Diagnostic, Kind, Origin, Place};
use crate::digest::Memo;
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

/// For a function that a long script may call on each of its lines.
#[derive(Default)]
pub struct CallPlaces(Memo<Arc<[String]>>);

impl CallPlaces {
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
    let fault = match error {
        Error::ErrorInFunctionCall(_, source, inner, _) if !source.is_empty() => explain(reader, &source, *inner),
        Error::ErrorInFunctionCall(_, _, inner, _) | Error::ErrorInModule(_, inner, _) => explain(reader, file, *inner),
        Error::ErrorRuntime(value, _) => {
            value.try_cast_result::<Diagnostic>().unwrap_or_else(|thrown| Diagnostic::new(thrown.to_string()))
        }
        other => passed_limit(&other).unwrap_or_else(|| slip(other)),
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

fn slip(error: EvalAltResult) -> Diagnostic {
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
