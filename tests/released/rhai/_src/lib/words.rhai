import "marks" as marks;

export const MARK = marks::BANG;

fn shout(text) {
    text.to_upper()
}
