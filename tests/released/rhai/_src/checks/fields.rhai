fn of_site() {
    let date = site.now;
    `
keys: ${site.name} ${site.url} ${site.config.name} ${site["plot"].number} ${site.plot.beds} ${type_of(site.absent)} ${type_of(site.config.absent)}
env: ${site.env}
now: ${date} = ${date.year} ${date.month} ${date.day} ${date.hour} ${date.minute} ${date.second} = ${date.strftime("%F %T %z")}
url_for: ${site.url_for("/")} ${site.url_for("diary/beans")} ${site.url_for(site.data["diary"])} ${site.url_for("site.txt")}
produces: ${site.produces("lists.txt")} ${site.produces("absent.txt")}
group_url: ${site.group_url("tags", "sowing")} ${type_of(site.group_url("tags", "absent"))}
lookups: ${site.data["diary/beans"]} ${site.data / "diary" / "leeks"} ${site.data.diary.beans} ${site.data["**"].len}
get: ${site.data.get("diary/garlic")} ${type_of(site.data.get("absent"))}
json: ${site.config.to_json()}
`
}

fn of_post(post) {
    `
names: ${post.title} | ${post.slug} | ${post.data_id}
dates: ${post.date} | ${post.updated_date}
addresses: ${post.url} | ${post.permalink}
content: ${post.content.to_json()}
raw_content: ${post.raw_content.to_json()}
summary: ${post.summary.to_json()}
toc: ${post.toc.to_json()}
size: ${post.word_count} words, ${post.reading_time} min
tags: ${post.tags}
place: ${post.category} | ${post.category_path} | ${post.breadcrumbs.map(|above| above.display_name)}
neighbours: ${post.prev_post} | ${post.next_post}
switches: ${post.is_index} ${post.draft}
source: ${post.filename} | ${post.relpath} | ${post.content_type} | ${post.files.join(" ")}
git, outside a repository: ${type_of(post.git.created)}
meta: ${post.meta}
own keys: ${post.rows} ${post["rows"]} ${post.absent ?? "-"} ${post.absent?.deeper ?? "-"} ${post.contains("rows")} ${"absent" in post}
as text: ${post.to_string()} ${post.to_debug()} ${"id " + post} ${[post]} ${post.to_json()}
types: ${type_of(post)} ${type_of(post.date)} ${type_of(post.content)} ${type_of(post.tags)} ${type_of(post.meta)}
`
}

fn of_category(category) {
    `
names: ${category.name} | ${category.display_name} | ${category.data_id}
addresses: ${category.url} | ${category.permalink} | ${category.first_page?.url}
meta: ${category.meta} | ${category.meta_info} | ${category["soil"]}
above: ${category.parent.is_root} | ${category.parents.len} | ${category.breadcrumbs.len}
below: ${category.subs.join(" ")}
root: ${category.is_root}
index: ${category.has_index} ${category.index}
posts: ${category.posts.to_array().join(" ")} | ${category.all_posts.len} | ${category.sub_posts.len}
json: ${category.to_json()}
`
}

fn of_page(pager) {
    `
posts: ${pager.posts.to_array().join(" ")} of ${pager.all_posts.len}
names: ${pager.slug} ${pager.page_path} ${pager.num} ${pager.display_num}
addresses: ${pager.url} ${pager.permalink}
older, newer: ${pager.prev_page?.url} | ${pager.next_page?.url}
all: ${pager.all_pages.map(|other| other.slug)}
counts: ${pager.total_pages_count} ${pager.total_posts_count} ${pager.page_size}
from: ${pager.category} ${type_of(pager.group)}
`
}

fn of_group(group) {
    `${group.key}=${group.name} (${group.slug}) ${group.url} ${group}: ${group.posts.to_array().join(" ")}` + "\n"
}

fn of_file(file) {
    `
names: ${file.path} ${file.name} ${file.stem} ${file.ext} ${file}
content: ${file.size} ${file.text.to_json()}
url: ${file.url}
no image: ${type_of(file.width)} ${type_of(file.height)}
`
}
