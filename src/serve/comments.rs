//! Keeps comment services out of the preview, where they would learn a draft's title and open a thread for it.
//!
//! It is done to each page on its way out, so that it also holds for ejected templates, themes and pasted embeds.

use crate::markup::{Tag, tags};

/// What stands in the element that loads or starts each service, in lower case.
const LOADERS: [&str; 27] = [
    "disqus.com/embed",
    "disqus.com/count",
    "giscus.app/client",
    "data-repo-id=",
    "utteranc.es/client",
    "beaudar.lipk.org",
    "/commento.js",
    "/comentario.js",
    "/cusdis.",
    "talk.hyvor.com",
    "data-isso",
    "remark_config",
    "new gitalk(",
    "new gitment(",
    "new valine(",
    "@waline/client",
    "waline.init(",
    "twikoo.init(",
    "artalk.init(",
    "graphcomment.com",
    "intensedebate.com",
    "fastcomments.com",
    "commentbox.io",
    "cactus.chat",
    "livere.com",
    "connect.facebook.net",
    "facebook.com/plugins/comments",
];

fn loads_a_service(tag: &Tag, html: &str) -> bool {
    if tag.is_end || !tag.is_any(&["script", "iframe"]) {
        return false;
    }
    let element = html[tag.range.start..tag.end()].to_ascii_lowercase();
    LOADERS.iter().any(|loader| element.contains(loader))
}

/// Empties each script and frame that would load a comment service.
pub fn without_comment_services(mut page: Vec<u8>) -> Vec<u8> {
    // A page need not be UTF-8. This has its tags at the same places.
    let ascii: String = page.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { '?' }).collect();
    let loaders: Vec<_> = tags(&ascii).filter(|tag| loads_a_service(tag, &ascii)).collect();
    for tag in loaders.iter().rev() {
        let emptied = format!("<{} hidden data-plainsite=\"the preview loads no comments\">", tag.name);
        page.splice(tag.range.start..tag.end(), emptied.into_bytes());
    }
    page
}

#[cfg(test)]
mod tests {
    use super::*;

    fn previewed(html: &str) -> String {
        String::from_utf8(without_comment_services(html.into())).unwrap()
    }

    #[test]
    fn a_loader_is_emptied_however_it_is_written() {
        for (start, end) in [
            ("<script async src=\"https://a.disqus.com/embed.js\">", "</script>"),
            ("<script>s.src = '//' + name + '.Disqus.com/embed.js'; // é", "</script>"),
            ("<script src=https://utteranc.es/client.js repo=a/b>", "</script>"),
            ("<iframe src='https://www.facebook.com/plugins/comments.php'>", "</iframe>"),
        ] {
            let emptied = format!("{} hidden data-plainsite=\"the preview loads no comments\">", &start[..7]);
            assert_eq!(previewed(&format!("é{start}{end}é").repeat(2)), format!("é{emptied}{end}é").repeat(2));
        }
    }

    #[test]
    fn text_about_a_service_and_other_scripts_stay() {
        let html = "<a href=\"https://giscus.app/client.js\">x</a><code>&lt;script src=a.disqus.com/embed.js></code>\
                    <script>frame.postMessage(theme, \"https://giscus.app\")</script>";
        assert_eq!(previewed(html), html);
    }
}
