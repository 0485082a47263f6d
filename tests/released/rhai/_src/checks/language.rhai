// It is not beside this script, so it is sought from the top of `_src`.
import "lib/words" as words;

const DEPTH = 3;

fn depth() {
    global::DEPTH
}

fn factorial(n) {
    if n < 2 { 1 } else { n * factorial(n - 1) }
}

fn grow(by) {
    this += by;
}

fn add(a, b) {
    a + b
}

fn caught(work) {
    let outcome = "no fault";
    try {
        work.call();
    } catch (fault) {
        outcome = if type_of(fault) == "map" && "code" in fault { `thrown ${fault.code}` } else { "caught" };
    }
    outcome
}

fn report() {
    let height = 1;
    height.grow(2);
    let steps = [];
    for n in range(0, 10, 3) {
        if n == 3 {
            continue;
        }
        steps.push(n);
    }
    let n = 0;
    while n < 2 {
        n += 1;
    }
    do {
        n *= 2;
    } until n > 5;
    let found = loop {
        break n;
    };
    let size = switch found {
        0 => "none",
        1..5 => "few",
        _ => "many",
    };
    let text = "  Sweet pea ";
    text.trim();
    let bed = #{ rows: 2, plants: || this.rows * 6 };
    `
arithmetic: ${7 + 2} ${7 - 2} ${7 * 2} ${7 / 2} ${7.0 / 2} ${7 % 2} ${7 ** 2} ${6 & 3} ${6 | 3} ${6 ^ 3} ${1 << 3} ${8 >> 1}
logic: ${true && false} ${true || false} ${!true} ${() ?? "other"} ${2 in 1..=2} ${"b" > "a"}
control: ${steps} ${found} ${size}
functions: ${factorial(5)} ${height} ${bed.plants()} ${Fn("add").curry(1).call(2)} ${[1, 2].map(Fn("factorial"))} ${words::shout("hi")} ${depth()}
faults: ${caught(|| { throw #{ code: 7 }; })} | ${caught(|| site.data["absent"])} | ${caught(|| site.load("absent.yml"))} | ${caught(|| parse_int("x"))} | ${caught(|| 1)}
text: ${text.len} ${text.sub_string(0, 5)} ${text.index_of("pea")} ${text.split(" ")} ${text.starts_with("Sw")} ${text.to_lower()} ${text[0]}
numbers: ${parse_float("2.5").floor()} ${2.6.round().to_int()} ${max(1, 2)} ${abs(-1)}
added: ${slugify("Peas & Beans")} | ${striptags("<p>Peas &amp; beans</p>")} | ${escape("<&>")} | ${escape(1)} | ${[1, "a", ()].join("+")}
html: ${type_of(html("<b>"))} ${html("<b>") + "<" + html("</b>")} ${"<" + html("<br>")} ${escape(html("<b>"))} ${html("<b>").to_debug()}
json: ${#{ b: "é\n\"", a: [1, 2.5, (), true] }.to_json()} ${"a".to_json()} ${[].to_json()}
`
}
