//! Which source files lie behind an output, going by what it asked.

use indexmap::IndexSet;

use crate::content::Content;
use crate::ledger::Reads;
use crate::query::{Question, SoughtIn, question};
use crate::render::Renderer;
use crate::routes::Job;

/// The source file that a question is about, as messages name it.
pub fn file_behind(content: &Content, question: &Question) -> Option<String> {
    match question {
        Question::Post(question::Post(post, _))
        | Question::HeaderKey(question::HeaderKey(post, _))
        | Question::HasAny(question::HasAny(SoughtIn::Header(post), _))
        | Question::Body(question::Body(post, _)) => Some(content.tree.post(*post)?.path.shown()),
        Question::TemplateSource(question::TemplateSource(file)) => Some(file.to_string()),
        Question::Text(question::Text(path))
        | Question::Verbatim(question::Verbatim(path))
        | Question::Bytes(question::Bytes(path))
        | Question::Photo(question::Photo(path))
        | Question::Data(question::Data(path)) => Some(path.shown()),
        Question::DataGlance(question::DataGlance(path)) => Some(path.file.shown()),
        _ => None,
    }
}

/// The files whose text may stand in an output: its own source, then the bodies, snippets and
/// templates that it shows, then its route's script.
pub fn sources_of(renderer: &Renderer, job: &Job, reads: &Reads) -> Vec<String> {
    let content = &renderer.site.content;
    let shown = |question: &Question| match question {
        Question::Post(_) | Question::HeaderKey(_) | Question::HasAny(_) => None,
        Question::Body(question::Body(post, _)) => Some((file_behind(content, question)?, Some(*post))),
        _ => Some((file_behind(content, question)?, None)),
    };
    let mut files = IndexSet::new();
    let mut open = vec![reads.clone()];
    while let Some(reads) = open.pop() {
        for (file, body) in renderer.ledger.map_questions(&reads, shown) {
            if files.insert(file) {
                open.extend(body.and_then(|post| renderer.bodies.reads_of(post)));
            }
        }
    }
    let script = job.route.place.iter().map(|place| place.file().to_owned());
    job.source(content).into_iter().chain(files).chain(script).collect()
}
