//! The `routes.rhai` that keeps the old site's URLs.

use super::old_urls::{self, OldUrls};
use super::patterns::{Choice, Patterns};
use crate::import::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, Taxonomy};

/// For a list that had all its posts on one page.
const USUAL_PAGE_SIZE: usize = 10;

/// A Rhai string.
fn text(value: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", value.chars().map(escaped).collect::<String>())
}

/// Rhai for `template` with the value of `code` in its blank.
fn filled(template: &str, code: &str) -> String {
    let (before, after) = template.split_once(BLANK).unwrap_or((template, ""));
    let parts =
        [(!before.is_empty()).then(|| text(before)), Some(code.to_owned()), (!after.is_empty()).then(|| text(after))];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" + ")
}

/// What a new `routes.rhai` is written from.
pub struct RoutesScript<'a> {
    pub patterns: &'a Patterns,
    pub lists: &'a OldLists,
    pub old_urls: &'a OldUrls,
    /// Where the stylesheet and the script of the look go, if not to their usual folders.
    pub look_folder: Option<&'a str>,
}

impl RoutesScript<'_> {
    /// Writes the script.
    pub fn text(&self) -> String {
        let mut out = String::from(
            "// This script decides every URL of the site, and keeps those of the old one. `plainsite routes` lists them.\n\
             let posts = site.data.all_posts;\n",
        );
        if !self.old_urls.is_empty() {
            out += &format!("let old = site.load({});\n", text(old_urls::FILE));
        }
        if !self.lists.top.is_empty() {
            let top = text(&self.lists.top);
            out += &format!("let top = if site.language.is_default {{ {top} }} else {{ \"\" }};\n");
        }
        out += "\n// A post whose old URL does not fit has a `permalink`.\n";
        let Patterns { dated, undated } = self.patterns;
        out += &match dated.usual == undated.usual && dated.exceptions == undated.exceptions {
            true => self.posts("", dated),
            false => self.posts(".dated()", dated) + &*self.posts(".undated()", undated),
        };
        out += &self.helpers();
        // The first route to a folder gives it its URL, and one to a path keeps it.
        let (folders, others): (Vec<_>, Vec<_>) =
            self.lists.lists.iter().partition(|list| list.subject == ListSubject::Folders);
        for list in others.into_iter().chain(folders) {
            out += &self.list(list);
        }
        out + &*self.closing()
    }

    /// Rhai for a path in the current language.
    fn path(&self, code: String) -> String {
        match &*code {
            _ if self.lists.top.is_empty() => code,
            "\"\"" => "top".to_owned(),
            _ => format!("top + {code}"),
        }
    }

    fn posts(&self, which: &str, Choice { usual, exceptions }: &Choice) -> String {
        let route = |pattern: String, data: &str| {
            format!("site.route(#{{ url_pattern: {}, data: {data} }});\n", self.path(pattern))
        };
        if exceptions.is_empty() {
            return route(text(usual), &format!("posts{which}"));
        }
        let pairs: Vec<_> =
            exceptions.iter().map(|(folder, pattern)| format!("{}: {}", text(folder), text(pattern))).collect();
        format!(
            r#"let patterns = #{{ {pairs} }};
for folder in site.data.subs {{
    let pattern = patterns[folder.data_id] ?? {usual};
    {of_folder}}}
// A folder in which all posts are unlisted is not among those.
for post in site.data.unlisted_posts{which} {{
    let name = post.category_path.split("/")[0];
    if name != "" && !site.data.subs.some(|folder| folder.data_id == name) {{
        let pattern = patterns[name] ?? {usual};
        {of_post}    }}
}}
{of_top}"#,
            pairs = pairs.join(", "),
            usual = text(usual),
            of_folder = route("pattern".into(), &format!("folder.all_posts{which}")),
            of_post = route("pattern".into(), "post"),
            of_top = route(text(usual), &format!("posts{which}.where(\"category_path\", \"\")")),
        )
    }

    fn helpers(&self) -> String {
        let later = |number: &str| format!("folder + {}", filled(&self.lists.pager, number));
        let first_number = match self.lists.numbers_first_page {
            true => format!(
                "    site.route(#{{ url_pattern: folder + {}, redirect: pages[0], fallback: true }});\n",
                text(&self.lists.pager.replace(BLANK, "1"))
            ),
            false => String::new(),
        };
        format!(
            r#"
// With `fallback`, a post or an asset that wants the same path gets it.
fn page(path, template, data) {{
    site.route(#{{ url_pattern: path, template: template, data: data, fallback: true }});
}}

fn list(folder, template, posts, size) {{
    let pages = posts.dated().paginate(#{{ page_size: size, revert_nos: false }});
    for one in pages {{
        page(if one.is_first {{ folder + "index.html" }} else {{ {} }}, template, one);
    }}
{first_number}}}

"#,
            later("one.display_num")
        )
    }

    /// The lines for a list in the folder that the Rhai `folder` gives.
    fn paged(&self, list: &OldList, folder: &str, posts: &str, subject: &str) -> Vec<String> {
        let template = if matches!(list.subject, ListSubject::Home(_)) { "index.html" } else { "list.html" };
        let size = list.page_size.unwrap_or(USUAL_PAGE_SIZE);
        let list_line = format!("list({folder}, \"{template}\", {posts}, {size});");
        [vec![list_line], self.feeds(list, folder, subject)].concat()
    }

    fn feeds(&self, list: &OldList, folder: &str, subject: &str) -> Vec<String> {
        let in_folder = |path: &str| match folder.strip_suffix('"') {
            Some(start) => format!("{start}{}", &text(path)[1..]),
            None => format!("{folder} + {}", text(path)),
        };
        let line = |feed: &Feed| format!("page({}, \"{}\", {subject});", in_folder(&feed.path), feed.template);
        list.feeds.iter().map(line).collect()
    }

    fn list(&self, list: &OldList) -> String {
        if list.subject != ListSubject::Dates && list.url.replace(BLANK, "").contains(['<', '>', '{', '}']) {
            return String::new();
        }
        let folder = if list.skips_top { text(&list.folder()) } else { self.path(text(&list.folder())) };
        let single = |template: &str| {
            let mut lines = vec![format!("page({}, \"{template}\", ());", self.path(text(&page_path(list))))];
            lines.extend(self.feeds(list, &folder, "()"));
            lines
        };
        let lines = match &list.subject {
            ListSubject::Home(folders) => {
                let shown: Vec<_> =
                    folders.iter().map(|folder| format!("site.data[{}]", text(&format!("{folder}/**")))).collect();
                let posts = if shown.is_empty() { "posts".to_owned() } else { shown.join(" + ") };
                self.paged(list, &folder, &posts, "()")
            }
            ListSubject::Folder(path) => {
                let category = format!("site.data[{}]", text(path));
                self.paged(list, &folder, &format!("{category}.all_posts"), &category)
            }
            ListSubject::Folders => return self.folders(list),
            ListSubject::Taxonomy(terms) => return self.terms(list, terms),
            ListSubject::Dates => return self.dates(list),
            ListSubject::Topics(_) => single("tags.html"),
            ListSubject::Archive => single("archive.html"),
            ListSubject::Machine(template) if list.is_once => block("if site.language.is_default", single(template)),
            ListSubject::Machine(template) => single(template),
            ListSubject::FeedOf { key, name } => {
                let posts = format!("posts.where({}, {}).dated().take(20)", text(key), text(name));
                vec![format!("page({}, \"atom.xml\", #{{ posts: {posts} }});", self.path(text(&list.url)))]
            }
            ListSubject::Search => return String::new(),
        };
        lines.join("\n") + "\n"
    }

    fn folders(&self, list: &OldList) -> String {
        let own = self.lists.lists.iter().filter_map(|other| match &other.subject {
            ListSubject::Folder(path) => Some(text(path)),
            _ => None,
        });
        let own = own.collect::<Vec<_>>().join(", ");
        let folder = self.path(filled(&list.folder(), "folder.data_id"));
        let mut lines = self.paged(list, &folder, "folder.all_posts", "folder");
        if !own.is_empty() {
            lines = block(&format!("if folder.data_id !in [{own}]"), lines);
        }
        let mut body = vec!["let folder = folders.pop();".to_owned(), "folders += folder.subs;".to_owned()];
        body.append(&mut lines);
        format!("\nlet folders = site.data.subs;\n{}\n", block("while !folders.is_empty()", body).join("\n"))
    }

    fn terms(&self, list: &OldList, Taxonomy { key, spellings }: &Taxonomy) -> String {
        // A key that no post has would get a warning in every build.
        if spellings.is_empty() && key != "tags" {
            return String::new();
        }
        let slug = match self.old_urls.spellings.contains_key(key) {
            true => format!("(old.spellings[{}][`${{term.name}}`.to_lower()] ?? term.slug)", text(key)),
            false => "term.slug".to_owned(),
        };
        let mut body = vec![format!("let folder = {};", self.path(filled(&list.folder(), &slug)))];
        body.extend(self.paged(list, "folder", "term.posts", "term"));
        format!("\n{}\n", block(&format!("for term in posts.group_by({})", text(key)), body).join("\n"))
    }

    fn dates(&self, list: &OldList) -> String {
        let parts: Vec<_> =
            ["year", "month", "day"].into_iter().take_while(|part| list.url.contains(&format!("<{part}"))).collect();
        let Some(last) = parts.last() else { return String::new() };
        let vars: String = parts.iter().map(|part| format!("{part}: {part}.name, ")).collect();
        let pattern = self.path(text(&page_path(list)));
        let mut lines = vec![
            format!("let vars = #{{ {vars}posts: {last}.posts }};"),
            format!(
                "site.route(#{{ url_pattern: {pattern}, template: \"archive.html\", vars: vars, fallback: true }});"
            ),
        ];
        for (index, part) in parts.iter().enumerate().rev() {
            let posts =
                index.checked_sub(1).map_or("posts.dated()".to_owned(), |outer| format!("{}.posts", parts[outer]));
            lines = block(&format!("for {part} in {posts}.group_by(\"date.{part}\")"), lines);
        }
        format!("\n{}\n", lines.join("\n"))
    }

    /// What any new site has, and the redirects.
    fn closing(&self) -> String {
        let search = self.lists.of(&ListSubject::Search).filter(|list| !list.url.contains(['<', '>', '{', '}']));
        let search = search.map_or_else(|| text("search.html"), |list| self.path(text(&page_path(list))));
        let [style, script] = ["css", "js"].map(|usual| self.look_folder.unwrap_or(usual));
        let mut out = format!(
            r#"
// Without this line there is no search box.
site.route(#{{ url_pattern: {search}, search: posts, fallback: true }});

page("tags/index.html", "tags.html", ());
for name in ["archive.html", "404.html", "rss.xml", "atom.xml"] {{
    page(name, name, ());
}}

// With `languages` in config.yml this script runs for each of them, but a route with `once` is made only at the root.
for path in ["sitemap.xml", "robots.txt", "{style}/style.css", "{script}/site.js"] {{
    site.route(#{{ url_pattern: path, template: path.split("/")[-1], fallback: true, once: true }});
}}
"#
        );
        if !self.old_urls.redirects.is_empty() {
            out += "for path in old.redirects.keys() {\n    \
                    site.route(#{ url_pattern: path, redirect: old.redirects[path], fallback: true, once: true });\n}\n";
        }
        out
    }
}

/// A page's URL without an ending is served from a file that has one.
fn page_path(list: &OldList) -> String {
    let is_whole = list.url.ends_with('/') || list.url.contains('.') || matches!(list.subject, ListSubject::Machine(_));
    if is_whole { list.url.clone() } else { format!("{}.html", list.url) }
}

fn block(head: &str, body: Vec<String>) -> Vec<String> {
    let inside = body.into_iter().map(|line| format!("    {line}"));
    [format!("{head} {{")].into_iter().chain(inside).chain(["}".to_owned()]).collect()
}
