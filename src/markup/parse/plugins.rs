//! Code that Obsidian or one of its plugins shows as something else.

use crate::markup::nodes::{Code, Kind, Link, Node, WikiLink};

/// The languages of fences that hold a query or a plugin's data.
const OF_PLUGINS: [&str; 31] = [
    "base",
    "button",
    "ccard",
    "chart",
    "chartsview",
    "compressed-json",
    "contributiongraph",
    "datacorejs",
    "datacorejsx",
    "datacoretsx",
    "dataview",
    "dataviewjs",
    "desmos-graph",
    "dirtree",
    "drawio",
    "excalidraw",
    "folder-overview",
    "functionplot",
    "handdrawn-ink",
    "handwritten-ink",
    "leaflet",
    "mapview",
    "meta-bind",
    "meta-bind-button",
    "meta-bind-embed",
    "query",
    "statblock",
    "tasks",
    "todoist",
    "tracker",
    "yaml:dbfolder",
];

/// Of one diagram, which keeps the search for their labels linear.
const MOST_LINKS: usize = 200;

/// What stands in place of a fence in a vault, unless that is code.
pub fn in_place_of(code: &Code, at: usize) -> Option<Node> {
    let language = code.options.language.to_lowercase();
    let value = |key: &str| code.text.lines().find_map(|line| Some(line.strip_prefix(key)?.trim().trim_matches('"')));
    let node = match &*language {
        "toc" | "table-of-contents" => return Some(Node::new(Kind::Contents, at)),
        // The card of a web page.
        "cardlink" | "embed" => {
            let url = value("url:").filter(|url| url.starts_with("http"))?;
            let children = vec![Node::new(Kind::Text(value("title:").unwrap_or(url).to_owned()), at)];
            Node { kind: Kind::Link(Link { url: url.to_owned(), ..Link::default() }.into()), at, children }
        }
        _ if OF_PLUGINS.contains(&&*language) => Node::new(Kind::PluginBlock(language), at),
        _ => return None,
    };
    Some(Node { kind: Kind::Element("p", None), at, children: vec![node] })
}

/// Whether inline code is a query of Dataview's.
pub fn is_inline_query(code: &str) -> bool {
    code.starts_with("$=")
        || (code.starts_with('=') && ["this.", "[[", "date(", "link("].iter().any(|it| code.contains(it)))
}

/// A link for each node of a diagram that has the class `internal-link`. The look's script moves them onto the nodes.
pub fn links_of_diagram(diagram: &str, at: usize) -> Option<Node> {
    let statements = diagram.split(['\n', ';']).map(str::trim);
    let lists = statements.filter_map(|it| it.strip_prefix("class ")?.strip_suffix("internal-link"));
    let link_to = |id: &str| {
        let target = label_of(diagram, id)?.to_owned();
        let link = WikiLink { typed: target.clone(), target, ..WikiLink::default() };
        Some([Node::new(Kind::WikiLink(link.into()), at), Node::new(Kind::Text(" ".into()), at)])
    };
    let ids = lists.flat_map(|list| list.split(',')).map(|id| id.trim().trim_matches('"')).filter(|id| !id.is_empty());
    let children: Vec<_> = ids.take(MOST_LINKS).filter_map(link_to).flatten().collect();
    (!children.is_empty()).then(|| Node {
        kind: Kind::Element("div", Some(("class", "diagram-links".into()).into())),
        at,
        children,
    })
}

/// The text of the node with this id, if the diagram has one.
fn label_of<'d>(diagram: &'d str, id: &'d str) -> Option<&'d str> {
    let lines = diagram.lines().filter(|line| !line.trim_start().starts_with("class "));
    let places =
        lines.flat_map(|line| line.match_indices(id).map(move |(at, _)| (&line[..at], &line[at + id.len()..])));
    let is_open_before =
        |before: &str| before.matches(['[', '(', '{']).count() > before.matches([']', ')', '}']).count();
    let mut uses = places
        .filter(|(before, after)| !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric))
        .filter(|(before, _)| !is_open_before(before))
        .peekable();
    uses.peek()?;
    let label = |(_, after): (&str, &'d str)| {
        let inside = after.strip_prefix(['[', '(', '{'])?.trim_start_matches(['[', '(', '{']);
        inside.strip_prefix('"').map_or(inside.split([']', ')', '}']).next(), |quoted| quoted.split('"').next())
    };
    uses.find_map(label).or(Some(id))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_is_named_by_its_text_or_else_its_id() {
        let diagram = "graph TD\nA --> Bee\nA[Ant D]\nC((\"Cat (big)\"))\nclass A,Bee,C,D internal-link";
        let labels = ["A", "Bee", "C", "D"].map(|id| label_of(diagram, id));
        assert_eq!(labels, [Some("Ant D"), Some("Bee"), Some("Cat (big)"), None]);
    }
}
