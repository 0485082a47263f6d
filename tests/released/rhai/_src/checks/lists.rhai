private fn slugs(list) {
    list.map(|post| post.slug).join(" ")
}

fn report() {
    let posts = site.data["diary/*"];
    let beans = site.data["diary/beans"];
    let looped = [];
    for (post, at) in posts {
        looped.push(`${at}=${post.slug}`);
    }
    let sorted = posts.dated().to_array();
    sorted.sort(|a, b| if a.date < b.date { -1 } else if a.date > b.date { 1 } else { 0 });
    let least = 2;
    let newest_first = posts.paginate(#{ page_size: 3, revert_nos: false });
    `
loop: ${looped.join(" ")}
count: ${posts.len} ${posts.length} ${posts.len()} ${posts.is_empty} ${posts.take(0).is_empty()}
index: ${posts[0]} ${posts[-1]}
take, drop: ${slugs(posts.take(1))} | ${slugs(posts.drop(2))}
dated, undated: ${slugs(posts.dated())} | ${slugs(posts.undated())}
where: ${slugs(posts.where("tags", "sowing"))} | ${slugs(posts.where("rows", 2))} | ${slugs(posts.where("date", ()))} | ${posts.where("category", beans.category).len}
sort_by, reverse: ${slugs(posts.sort_by("rows"))} | ${slugs(posts.reverse())}
group_by: ${posts.group_by("tags").map(|group| `${group.name}=${group.posts.len}`)}
paginate: ${posts.paginate(3).map(|pager| slugs(pager.posts))} ${newest_first.map(|pager| slugs(pager.posts))} ${(posts / 3).len}
filter: ${slugs(posts.filter(|post| post.rows > least))} | ${slugs(posts.filter(|post| post.netted))} | ${slugs(posts.filter(|post| "Frost" in post.content).take(1))}
to_array: ${slugs(sorted)} | ${posts.to_array().reduce(|sum, post| sum + post.rows, 0)}
contains: ${posts.contains(beans)} ${beans in posts.take(1)} ${beans !in posts}
sum: ${slugs(posts.undated() + posts.take(2) + posts.take(1))}
objects compared: ${beans == posts[1]} ${beans != posts[0]} ${beans.category == site.data["diary"]} ${beans == ()}
dates with dates: ${beans.date < posts[0].date} ${beans.date >= site.now} ${beans.date == beans.date} ${beans.date != beans.updated_date}
dates with text: ${beans.date == "2023-04-02"} ${beans.date <= "2023-04-02"} ${beans.date > "2023-04-02 06:00"} ${"2023-01-01" < beans.date} ${"2 April 2023" != beans.date}
json: ${posts.take(1).to_json()}
`
}
