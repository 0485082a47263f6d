// In place of one of plainsite's filters, one of Jinja's, and a function.
fn truncate(text, length) {
    `${text.sub_string(0, length)}>>`
}

fn upper(text) {
    `^${twice(text)}`
}

fn link_to(post) {
    html(`<a class="own" href="${escape(post.url)}">`) + post.title + html("</a>")
}
