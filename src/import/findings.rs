//! What needs attention after an import, and the short report of it.

use jiff::Timestamp;

use super::original::Spot;
use crate::diagnostic::Diagnostic;

/// The kinds of thing that the report lists, the most important first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Concern {
    StopsBuild,
    Unrouted,
    LostUrl,
    Generated,
    LostInclude,
    Plugin,
    LeftOut,
    UnpublishedFile,
    TakenName,
    Uploads,
    PrivateUpload,
    Leftover,
    Dropped,
    BrokenLink,
    EmptyBlock,
    StandIn,
    OtherPattern,
    NotOnHomePage,
    Comments,
    ReplacedPage,
    MadeDraft,
    Unlisted,
    WithheldText,
    Excluded,
    DatedAhead,
    GuessedDate,
    OddSyntax,
    InactiveKey,
    UnknownLanguage,
    Template,
}

impl Concern {
    /// What they are, and the way out.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::StopsBuild => ("faults that will stop a build", "`plainsite build` tells more"),
            Self::Unrouted => {
                ("posts without a page", "route them, like #{ url_pattern: \"<data_id>.html\", data: \"**\" }")
            }
            Self::LostUrl => {
                ("old URLs that are not kept", "where a path can be freed, give it as `permalink` or in `aliases`")
            }
            Self::Generated => (
                "pages and passages that a program generated, such as API references",
                "have that program write Markdown, and put it in _src/data",
            ),
            Self::LostInclude => ("includes that are left out", "copy the text into the new file"),
            Self::Plugin => {
                ("plugins, hooks and preprocessors whose work is not done", "check the pages that used them")
            }
            Self::Dropped => ("markup that has no counterpart, and is left out", "check how the new page looks"),
            Self::LeftOut => ("things that are not imported", "copy what the site needs into _src"),
            Self::UnpublishedFile => ("files that are not published", "mend or move each, if the site needs it"),
            Self::TakenName => ("files of yours that stay as they are", "take what you need from the imported ones"),
            Self::Uploads => {
                ("uploads, which no export holds", "copy wp-content/uploads from the server into _src/assets")
            }
            Self::PrivateUpload => {
                ("uploads that only unpublished posts have", "leave them out when you copy wp-content/uploads")
            }
            Self::Leftover => ("tags that stay as text", "rewrite or remove each in the new file"),
            Self::BrokenLink => ("links and lookups that lead to nothing", "mend each in the new file"),
            Self::EmptyBlock => ("blocks that have no HTML, and are left out", "write what each should show"),
            Self::StandIn => (
                "plain snippets that stand in for the old site's tags",
                "each may show less than the old one until you fill it in, in _src/snippets",
            ),
            Self::OtherPattern => (
                "URL patterns that a route cannot follow",
                "a `permalink` keeps each old URL, and _src/routes.rhai gives new posts another form",
            ),
            Self::NotOnHomePage => (
                "sections that the home page leaves out, since it lists only the largest",
                "to list all, give `posts` to the list with index.html in _src/routes.rhai",
            ),
            Self::Comments => (
                "templates that load comments from Disqus",
                "to show those, give your name there as `disqus_id` in the config",
            ),
            Self::ReplacedPage => {
                ("generated pages that give way to plainsite's own", "the old ones are in _src/untranslated")
            }
            Self::MadeDraft => ("posts that became drafts", "remove `draft` from the new file to publish one"),
            Self::Unlisted => ("posts that have a page but are in no list", "remove `unlisted` to list one"),
            Self::WithheldText => (
                "passages that are left out, since readers may never have got them",
                "copy from the old file what should be public",
            ),
            Self::Excluded => {
                ("files that the old program left out, which are not imported", "copy what the site needs into _src")
            }
            Self::DatedAhead => (
                "posts dated in the future, which the old program did not hold back",
                "they are public as long as the config has `future: true`",
            ),
            Self::GuessedDate => {
                ("posts dated by their files' times", "check `date` in the new file, which their URL may hold")
            }
            Self::OddSyntax => ("settings and headers that were mended", "check each in the new file"),
            Self::InactiveKey => ("keys that are kept as `original_KEY`", "rename one to make it act"),
            Self::UnknownLanguage => ("code in an unknown language, which is marked `text`", "name a similar one"),
            Self::Template => ("templates and plugins, which are not translated", "they are in _src/untranslated"),
        }
    }
}

struct Finding {
    concern: Concern,
    spot: Spot,
    detail: String,
}

/// All that the report will list.
#[derive(Default)]
pub struct Findings(Vec<Finding>);

/// Places on one line of the short report.
const FEW: usize = 4;

impl Findings {
    /// Notes one place that needs attention.
    pub fn add(&mut self, concern: Concern, spot: Spot, detail: impl Into<String>) {
        self.0.push(Finding { concern, spot, detail: detail.into() });
    }

    /// Notes an error that does not stop the import.
    pub fn add_fault(&mut self, concern: Concern, fault: &Diagnostic) {
        let place = fault.place().map(ToString::to_string).unwrap_or_default();
        self.add(concern, Spot::file(&place), fault.message());
    }

    /// Whether anything of this kind has been noted.
    pub fn has(&self, concern: Concern) -> bool {
        self.0.iter().any(|finding| finding.concern == concern)
    }

    /// The moment after which a date holds a post back. None if the old program published such posts.
    pub fn held_from(&self, now: Timestamp) -> Option<Timestamp> {
        (!self.has(Concern::DatedAhead)).then_some(now)
    }

    /// How many there are so far, for `truncate`.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes back those that were added since there were this many.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// A line for each kind. The whole report has a line for each place too.
    pub fn report(mut self, is_whole: bool) -> Vec<String> {
        let order = |finding: &Finding| (finding.concern, finding.spot.order(), finding.detail.clone());
        self.0.sort_by_cached_key(order);
        self.0.dedup_by(|a, b| order(a) == order(b));
        let mut lines = Vec::new();
        for kind in self.0.chunk_by(|a, b| a.concern == b.concern) {
            let (what, help) = kind[0].concern.wording();
            let count = kind.len();
            let places = kind.iter().map(Finding::place);
            if is_whole {
                lines.push(format!("{what} ({count}); {help}:"));
                lines.extend(places.map(|place| format!("  {place}")));
            } else {
                let more = if count > FEW {
                    format!(" and {} more, which --verbose names", count - FEW)
                } else {
                    String::new()
                };
                let places = places.take(FEW).collect::<Vec<_>>().join(", ");
                lines.push(format!("{what} ({count}): {places}{more}; {help}"));
            }
        }
        lines
    }
}

impl Finding {
    fn place(&self) -> String {
        let text =
            if self.detail.is_empty() { self.spot.to_string() } else { format!("{} ({})", self.spot, self.detail) };
        text.replace(char::is_control, " ")
    }
}
