import "lib/words" as words;

export const UNIT = "kg";

private fn bracketed(text) {
    `[${text}]`
}

fn weight(amount, options) {
    `${amount} ${options.unit ?? UNIT}`
}

fn twice(value) {
    value + value
}

fn greet() {
    greet("you")
}

fn greet(name) {
    bracketed(words::shout(name))
}

fn aside(body) {
    html(`<aside>${body}</aside>`)
}

fn whereabouts() {
    `<${site.name}: ${page.slug}>`
}

fn kinds(values) {
    values.map(|value| type_of(value)).join(" ")
}

fn facts(post) {
    #{ post: post, year: post.date.year, others: post.category.posts.drop(2), nothing: () }
}
