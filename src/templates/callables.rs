//! Every filter and function that plainsite gives to templates.
//!
//! These tables are all that names them. From here they are registered, suggested after a typing mistake, known to be
//! hidden by a helper, and checked against the book.

use minijinja::{Environment, Error, ErrorKind};

use super::adding::{Adder, Adding};
use super::config_filters::{config_color, config_giscus, config_links};
use super::context::Context;
use super::{date_filters, file_parts, filters, functions, looking, ordering, page_filters, regex_filters};
use crate::diagnostic::nearest;
use crate::pool::Slot;
use crate::query;
use crate::script::Scripts;
use Code::{Here, InRender, Jinjas, Stricter};

/// The filters and functions that render something, whose code is therefore in `render`.
#[derive(Clone, Copy)]
pub enum Rendering {
    Markdown,
    MarkdownFile,
    CoverPicture,
    Snippet,
    SnippetStart,
    SnippetEnd,
    SnippetMeta,
    PhotoTag,
    RenderTemplate,
}

/// Where the code for a name is.
#[derive(Clone, Copy)]
enum Code {
    Here(Adder),
    InRender(Rendering),
    /// Jinja's own filter, inside a check of its items' fields.
    Stricter(ordering::StockFilter),
    Jinjas,
}

const FILTERS: &[(&str, Code)] = &[
    ("date", Here(filters::add_date)),
    ("strftime", Here(filters::add_strftime)),
    ("rfc2822", Here(filters::add_rfc2822)),
    ("rfc3339", Here(filters::add_rfc3339)),
    ("date_add", Here(date_filters::add_date_add)),
    ("days_until", Here(date_filters::add_days_until)),
    ("matches", Here(|row| row.add(regex_filters::matches))),
    ("regex_find", Here(|row| row.add(regex_filters::find))),
    ("regex_find_all", Here(|row| row.add(regex_filters::find_all))),
    ("regex_replace", Here(|row| row.add(regex_filters::replace))),
    ("regex_split", Here(|row| row.add(regex_filters::split))),
    ("pprint", Here(looking::add_pprint)),
    ("direction", Here(|row| row.add(filters::direction))),
    ("default", Here(|row| row.add(filters::default))),
    ("d", Here(|row| row.add(filters::default))),
    ("markdown", InRender(Rendering::Markdown)),
    ("slugify", Here(|row| row.add(filters::slug))),
    ("striptags", Here(|row| row.add(filters::strip_tags))),
    ("truncate", Here(|row| row.add(filters::truncate))),
    ("tojson", Here(filters::add_to_json)),
    ("urlencode", Here(|row| row.add(filters::url_encode))),
    ("escape", Here(|row| row.add(filters::escape_text))),
    ("e", Here(|row| row.add(filters::escape_text))),
    ("forceescape", Here(|row| row.add(filters::force_escape))),
    ("absolute_urls", Here(filters::add_absolute_urls)),
    ("absolute_url", Here(|row| page_filters::add_asking(row, page_filters::absolute_url))),
    ("readable_html", Here(page_filters::add_readable_html)),
    ("to_markdown", Here(page_filters::add_to_markdown)),
    ("article_parts", Here(page_filters::add_article_parts)),
    ("cover_picture", InRender(Rendering::CoverPicture)),
    ("first_image_url", Here(page_filters::add_first_image_url)),
    ("to_flag", Here(|row| row.add(page_filters::to_flag))),
    ("config_links", Here(|row| page_filters::add_asking(row, config_links))),
    ("config_color", Here(|row| page_filters::add_asking(row, config_color))),
    ("config_giscus", Here(|row| page_filters::add_asking(row, config_giscus))),
    ("highlight", Here(filters::add_highlight)),
    ("iframe", Here(|row| row.add(filters::iframe))),
    ("sort", Stricter(ordering::SORT)),
    ("dictsort", Stricter(ordering::DICTSORT)),
    ("groupby", Stricter(ordering::GROUPBY)),
    ("unique", Stricter(ordering::UNIQUE)),
    ("min", Stricter(ordering::MIN)),
    ("max", Stricter(ordering::MAX)),
];

/// Each but `debug` hides a field of its name.
const FUNCTIONS: &[(&str, Code)] = &[
    ("t", Here(functions::add_translate)),
    ("url_for", Here(functions::add_url_for)),
    ("link_to", Here(functions::add_link_to)),
    ("asset_url", Here(functions::add_asset_url)),
    ("shared_part", Here(functions::add_shared_part)),
    ("code_file", Here(file_parts::add_code_file)),
    ("file_text", Here(file_parts::add_file_text)),
    ("markdown_file", InRender(Rendering::MarkdownFile)),
    ("image_file", Here(functions::add_image_file)),
    ("photo_tag", InRender(Rendering::PhotoTag)),
    ("snippet", InRender(Rendering::Snippet)),
    ("snippet_start", InRender(Rendering::SnippetStart)),
    ("snippet_end", InRender(Rendering::SnippetEnd)),
    ("snippet_meta", InRender(Rendering::SnippetMeta)),
    ("render_template", InRender(Rendering::RenderTemplate)),
    ("debug", Here(looking::add_debug)),
    ("range", Jinjas),
    ("dict", Jinjas),
    ("namespace", Jinjas),
];

/// Jinja cannot list its filters. These are suggested, and given to scripts.
const OTHERS_OF_JINJA: &str = "abs attr batch bool capitalize chain count first float format indent int items join last \
    length lines list lower map reject rejectattr replace reverse round safe select selectattr slice split string sum \
    title trim upper zip";

const METHODS_OF_PYTHON: &str = "upper lower title capitalize strip lstrip rstrip replace split splitlines count find \
    startswith endswith join format keys values items get";

fn names(table: &'static [(&str, Code)]) -> impl Iterator<Item = &'static str> {
    table.iter().map(|(name, _)| *name)
}

/// Adds every filter and function to an environment.
pub fn register(environment: &mut Environment<'static>, slot: &Slot<Context>, in_render: fn(Rendering) -> Adder) {
    for (table, is_filter) in [(FILTERS, true), (FUNCTIONS, false)] {
        for &(name, code) in table {
            let row = Adding { environment, slot, name, is_filter };
            match code {
                Here(add) => add(row),
                InRender(which) => in_render(which)(row),
                Stricter(filter) => ordering::add_checked(row, filter),
                Jinjas => {}
            }
        }
    }
}

/// Whether every template has a function of this name, which then hides a field.
pub fn is_function(name: &str) -> bool {
    name != "debug" && names(FUNCTIONS).any(|known| known == name)
}

/// The filters and functions that make sense in a script too.
pub fn library_names() -> Vec<&'static str> {
    const FOR_TEMPLATES_ONLY: [&str; 7] =
        ["debug", "range", "dict", "namespace", "snippet_start", "snippet_end", "safe"];
    let all = names(FILTERS).chain(names(FUNCTIONS)).chain(OTHERS_OF_JINJA.split_whitespace());
    all.filter(|name| !FOR_TEMPLATES_ONLY.contains(name)).collect()
}

fn is_filter_in(environment: &Environment, name: &str) -> bool {
    let answer = environment.render_str("{% if name is filter %}yes{% endif %}", minijinja::context! { name });
    answer.is_ok_and(|answer| !answer.is_empty())
}

/// The helpers that stand in for a built-in filter or function, ours or Jinja's.
pub fn hidden_built_ins(scripts: &Scripts) -> Vec<&str> {
    let stock = std::cell::LazyCell::new(Environment::new);
    let is_ours = |name: &str| names(FUNCTIONS).chain(names(FILTERS)).any(|known| known == name);
    scripts.helper_names().filter(|name| is_ours(name) || is_filter_in(&stock, name)).collect()
}

/// If an error is about an unknown filter, function or method, the words that suggest those with a similar name.
pub fn near_names<'a>(error: &Error, helpers: impl Iterator<Item = &'a str>) -> Option<String> {
    let innermost = std::iter::successors(Some(error), |outer| std::error::Error::source(*outer)?.downcast_ref());
    let error: &Error = innermost.last()?;
    let mut known: Vec<&str> = match error.kind() {
        ErrorKind::UnknownFilter => names(FILTERS).chain(OTHERS_OF_JINJA.split_whitespace()).collect(),
        ErrorKind::UnknownFunction => names(FUNCTIONS).collect(),
        ErrorKind::UnknownMethod => query::LIST_METHODS.into_iter().chain(METHODS_OF_PYTHON.split(' ')).collect(),
        _ => return None,
    };
    known.extend(helpers);
    let is_border = |c: char| !c.is_alphanumeric() && c != '_';
    let typed = match error.kind() {
        ErrorKind::UnknownMethod => error.detail()?.rsplit(is_border).find(|word| !word.is_empty())?,
        _ => error.template_source()?.get(error.range()?)?.split(is_border).next()?,
    };
    nearest(typed, known)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn suggestion(template: &str) -> Option<String> {
        let mut environment = Environment::new();
        environment.set_debug(true);
        near_names(&environment.render_str(template, ()).unwrap_err(), ["shout"].into_iter())
    }

    #[test]
    fn a_mistyped_name_gets_the_nearest_of_its_kind() {
        for (template, meant) in [
            ("{{ 'a' | slugfy }}", "slugify"),
            ("{{ 'a' | upper | trunctae(3) }}", "truncate"),
            ("{{ 'a' | lenght }}", "length"),
            ("{{ 'a' | shuot }}", "shout"),
            ("{{ 1 + urlfor('a') }}", "url_for"),
        ] {
            assert_eq!(suggestion(template), Some(format!("did you mean `{meant}`?")), "{template}");
        }
        assert_eq!(suggestion("{{ 'a' | urlfor }}"), None);
        assert_eq!(suggestion("{{ 1 + 'slugfy' }}"), None);
    }

    #[test]
    fn jinja_has_all_that_is_left_to_it() {
        let stock = Environment::new();
        let left = |table: &'static [(&str, Code)]| table.iter().filter(|row| matches!(row.1, Jinjas)).map(|row| row.0);
        for name in left(FILTERS).chain(OTHERS_OF_JINJA.split_whitespace()) {
            assert!(is_filter_in(&stock, name), "{name}");
        }
        for name in left(FUNCTIONS) {
            assert!(stock.globals().any(|(known, _)| known == name), "{name}");
        }
    }
}
