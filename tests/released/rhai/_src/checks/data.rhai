fn report() {
    let seeds = site.load("tables/seeds.yml");
    let rows = site.load("tables/harvest.csv");
    let kilos = 0;
    for row in rows {
        kilos += parse_int(row.kilos);
    }
    let names = [];
    for name in seeds.keys() {
        names.push(`${name}=${seeds[name].packets}`);
    }

    let changed = site.load("tables/seeds.yml");
    changed.pea.packets += 1;
    changed.pea.months.push(5);
    changed.remove("bean");
    changed += #{ kale: #{} };
    let sorted = rows;
    sorted.sort(|a, b| parse_int(a.kilos) - parse_int(b.kilos));
    let header = site.data["diary/beans"].meta;
    header.rows = 99;
    let tags = site.data["diary/beans"].tags;
    tags.push("more");
    `
types: ${type_of(seeds)} ${type_of(rows)} ${type_of(rows[0])} ${type_of(rows[0].kilos)} ${type_of(seeds.pea.packets)} ${type_of(seeds.pea.depth)} ${type_of(seeds.absent)}
printed: ${seeds} ${rows}
loops: ${names} ${kilos} ${seeds.values().len()} ${seeds.len()} ${rows.len}
in: ${"pea" in seeds} ${"kale" in seeds} ${3 in seeds.pea.months} ${seeds.contains("bean")}
equal: ${seeds == site.load("tables/seeds.yml")} ${seeds == changed} ${seeds.pea.months == [3, 4]}
arrays: ${rows.filter(|row| row.kilos != "12").map(|row| row.crop)} ${rows[-1].crop} ${(rows + rows).len} ${rows.some(|row| row.crop == "leek")} ${sorted[0].crop} ${rows[0].crop}
the copy: ${changed.to_json()} ${header.rows} ${tags}
the original: ${site.load("tables/seeds.yml").to_json()} ${site.data["diary/beans"].rows} ${site.data["diary/beans"].tags}
`
}
