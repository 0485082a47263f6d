//! What one file takes from another. It stays an include where plainsite's shows the same, and else is copied in.

use std::ops::Range;
use std::path::Path;

use super::text::{fences, has_braces, replace_in_prose};
use crate::content::is_hidden;
use crate::formats::DataMap;
use crate::import::extra_file::ExtraFile;
use crate::import::findings::{Concern, Findings};
use crate::import::markdown::redirect_links;
use crate::import::names::within;
use crate::import::new_site::NewSite;
use crate::import::old_site::{OldFile, OldSite};
use crate::import::original::Original;
use crate::import::reading::{Code, edited, re};
use crate::limits;
use crate::source::{join, parent};

/// For one page, which ends files that include each other many times over.
const MOST_INCLUDES: usize = 2000;

/// Which lines of a file are meant.
#[derive(Default)]
pub enum Part {
    #[default]
    Whole,
    /// The first and the last of each range, from 1. `usize::MAX` is the end.
    Lines(Vec<(usize, usize)>),
    Region(String),
    /// What lies between two texts, of which either may be empty.
    Between(String, String),
}

/// One file's text in another.
#[derive(Default)]
pub struct Include {
    /// Where it is sought, from the manual's folder.
    pub paths: Vec<String>,
    pub part: Part,
    /// Whether each of its lines is indented as the first is.
    pub is_indented: bool,
    /// Whether its links start from its own folder.
    pub has_own_links: bool,
    pub heading_offset: usize,
}

/// What the old program replaced before it read the Markdown.
pub enum Directive {
    Include(Include),
    Text(String),
    /// Its name here, and its value.
    Variable(String, String),
}

/// Finds the directives in a text, given the path of its file.
pub type Finder<'a> = &'a dyn Fn(&str, &str) -> Vec<(Range<usize>, Directive)>;

/// Carries out directives.
pub struct Includes<'a> {
    site: &'a OldSite,
    /// The git repository around the manual, and the way from there to the manual.
    repository: Option<(OldSite, String)>,
    find: Finder<'a>,
    /// The files that pages still include.
    pub files: Vec<ExtraFile>,
    /// Of the page in hand.
    count: usize,
    bytes: usize,
}

impl Part {
    fn of(&self, text: &str) -> Option<String> {
        let lines: Vec<_> = text.lines().collect();
        let marks = re!(r"ANCHOR(?:_END)?:\s*([\w-]+)|-8<-+\s+\[\s*(?:start|end)\s*:\s*([\w-]+)");
        let mark = |line: &str| Some(marks.captures(line)?.iter().skip(1).flatten().next()?.as_str().to_owned());
        let chosen: Vec<_> = match self {
            Self::Whole => lines.into_iter().filter(|line| !line.contains("8<") || mark(line).is_none()).collect(),
            Self::Lines(ranges) => {
                let range = |&(first, last): &(usize, usize)| lines.iter().take(last).skip(first.saturating_sub(1));
                ranges.iter().flat_map(range).copied().collect()
            }
            Self::Region(name) => {
                let mut parts = lines.split(|line| mark(line).as_ref() == Some(name)).skip(1).step_by(2).peekable();
                parts.peek()?;
                parts.flatten().copied().filter(|line| mark(line).is_none()).collect()
            }
            Self::Between(start, end) => {
                let rest = text.split_once(start)?.1;
                vec![rest.split_once(end).filter(|_| !end.is_empty()).map_or(rest, |(inside, _)| inside)]
            }
        };
        Some(chosen.join("\n"))
    }

    /// How `file_text` is asked for it, if it would find the same lines.
    fn arguments(&self, text: &str) -> Option<String> {
        match self {
            _ if text.contains("#region") || text.contains(" tag::") => None,
            Self::Whole => Some(String::new()),
            Self::Lines(ranges) => match (&ranges[..], text.lines().count()) {
                (&[(first, usize::MAX)], count) if (1..=count).contains(&first) => {
                    Some(format!(", lines=\"{first}-\""))
                }
                (&[(first, last)], count) if (1..=last).contains(&first) && last <= count => {
                    Some(format!(", lines=\"{first}-{last}\""))
                }
                _ => None,
            },
            Self::Region(name) => {
                let starts = re!(r"(?m)^[^\w\n]*(?:ANCHOR:|8<-- \[start:) *([\w-]+)");
                starts.captures_iter(text).any(|found| &found[1] == name).then(|| format!(", region=\"{name}\""))
            }
            Self::Between(..) => None,
        }
    }
}

impl<'a> Includes<'a> {
    /// For the manual `site`, which is in `folder`.
    pub fn new(site: &'a OldSite, folder: &Path, new_site: &NewSite, find: Finder<'a>) -> Self {
        let repository = dunce::canonicalize(folder).ok().and_then(|folder| {
            let top = folder.ancestors().find(|above| above.join(".git").exists())?;
            let way = folder.strip_prefix(top).ok()?.to_str()?.replace('\\', "/");
            Some((OldSite::open(top, new_site).ok()?, way))
        });
        Self { site, repository, find, files: Vec::new(), count: 0, bytes: 0 }
    }

    /// Beyond the manual only the repository is read, and none of its dot files.
    fn file(&self, path: &str) -> Option<OldFile> {
        if let Some(inside) = join("", path) {
            return self.site.file(&inside);
        }
        let (repository, way) = self.repository.as_ref()?;
        repository.file(&join(way, path).filter(|path| !path.split('/').any(|name| name.starts_with('.')))?)
    }

    /// A page's body with its directives carried out. If it has braces of its own, `header` turns Jinja off.
    pub fn expand(
        &mut self,
        text: &str,
        path: &str,
        page: &Original,
        header: &mut DataMap,
        findings: &mut Findings,
    ) -> String {
        (self.count, self.bytes) = (0, 0);
        let copied = self.carry_out(text, &[path], false, page, findings);
        if has_braces(&copied) {
            header.insert("template".into(), false.into());
            return copied;
        }
        (self.count, self.bytes) = (0, 0);
        self.carry_out(text, &[path], true, page, &mut Findings::default())
    }

    /// `trail` leads from the page to the file that holds `text`.
    fn carry_out(
        &mut self,
        text: &str,
        trail: &[&str],
        uses_jinja: bool,
        page: &Original,
        findings: &mut Findings,
    ) -> String {
        let directives = (self.find)(text, trail.last().unwrap_or(&""));
        if directives.is_empty() {
            return text.to_owned();
        }
        let (fences, code) = (fences(text), Code::of(text));
        // A fence runs as a whole, so it must hold no other braces.
        let is_lone = |body: &Range<usize>, range: &Range<usize>| {
            let rest = [text.get(body.start..range.start), text.get(range.end..body.end)];
            !rest.iter().flatten().any(|rest| re!(r"\{[{%#]").is_match(rest))
        };
        let mut edits = Vec::new();
        for (range, directive) in directives {
            let fence = fences.iter().find(|fence| fence.body.contains(&range.start));
            let may_run = uses_jinja && fence.map_or(!code.holds(range.start), |it| is_lone(&it.body, &range));
            let lead = text[..range.start].rsplit('\n').next().unwrap_or("");
            let (jinja, plain) = match directive {
                Directive::Text(plain) => (None, plain),
                Directive::Variable(name, value) => (Some(format!("{{{{ {name} }}}}")), value),
                Directive::Include(include) => match self.included(&include, trail, page, findings) {
                    Ok((file, arguments, plain)) => {
                        let is_paragraph =
                            text[..range.start].ends_with("\n\n") && text[range.end..].starts_with("\n\n");
                        // Links, headings and the old program's syntax need the passes that the page gets.
                        let is_prose = is_paragraph && !plain.contains(['[', '#', '{', '<', '!', '=', ':', '/', '+']);
                        let function = if fence.is_some() { "file_text" } else { "markdown_file" };
                        let is_fit = may_run && lead.trim().is_empty() && (fence.is_some() || is_prose);
                        let jinja = arguments.filter(|_| is_fit).map(|arguments| {
                            let path = format!("included/{}", file.path);
                            self.files.push(file.copy_to(path.clone()));
                            format!("{{{{ {function}(\"/{path}\"{arguments}) }}}}")
                        });
                        let is_margin = include.is_indented && lead.chars().all(|c| " \t>".contains(c));
                        (jinja, if is_margin { plain.replace('\n', &format!("\n{lead}")) } else { plain })
                    }
                    Err(why) => {
                        let typed = text[range.clone()].trim();
                        findings.add(Concern::LostInclude, page.find(typed), why);
                        (None, String::new())
                    }
                },
            };
            let jinja = jinja.filter(|_| may_run);
            if let Some(fence) = fence.filter(|_| jinja.is_some()) {
                let info = text[fence.info.clone()].trim();
                edits.push((fence.info.clone(), format!("{} jinja", if info.is_empty() { "text" } else { info })));
            }
            edits.push((range, jinja.unwrap_or(plain)));
        }
        edited(text, edits)
    }

    /// The file, the arguments that give its part if any do, and that part.
    fn included(
        &mut self,
        include: &Include,
        trail: &[&str],
        page: &Original,
        findings: &mut Findings,
    ) -> Result<(OldFile, Option<String>, String), String> {
        let name = include.paths.first().map_or("", |path| path.trim_start_matches("./"));
        let found = include.paths.iter().find_map(|path| Some((path, self.file(path)?)));
        let (path, file) = found.ok_or_else(|| format!("{name} is no file that an import may read"))?;
        if trail.len() > limits::EMBED_DEPTH || self.count > MOST_INCLUDES || self.bytes > limits::TEXT_BYTES {
            return Err(format!("{name} includes itself, or too much"));
        }
        let whole = file.read(None).map_err(|fault| format!("{name}: {}", fault.message()))?.text.replace("\r\n", "\n");
        (self.count, self.bytes) = (self.count + 1, self.bytes + whole.len());
        let part = include.part.of(&whole).ok_or_else(|| format!("{name} has no such part"))?;
        let mut text = self.carry_out(&part, &[trail, &[path]].concat(), false, page, findings);
        if include.has_own_links {
            let up = "../".repeat(join("", trail[trail.len() - 1]).unwrap_or_default().matches('/').count());
            let moved = |link: &str| join(parent(path), link).filter(|_| !link.starts_with('/'));
            let folder = within(parent(trail[trail.len() - 1]), "");
            text = redirect_links(&text, |link| {
                let target = moved(link)?;
                Some(target.strip_prefix(&folder).map_or(format!("{up}{target}"), str::to_owned).replace(' ', "%20"))
            });
        }
        if include.heading_offset > 0 {
            let signs = "#".repeat(include.heading_offset.min(5));
            text = replace_in_prose(&text, re!(r"(?m)^#+ "), |found| Some(signs.clone() + &found[0]));
        }
        let is_plain = text == part && !is_hidden(&file.path) && re!(r"^[\w./ +@-]+$").is_match(&file.path);
        Ok((file, include.part.arguments(&whole).filter(|_| is_plain), text))
    }
}
