//! What a script's syntax tree says of each function: a digest of its code, and the names that it uses.
//!
//! Positions, comments and spacing do not count. A kind of node that is not known here makes its
//! function depend on everything.

use std::sync::Arc;

use indexmap::IndexSet;
use rhai::{AST, ASTFlags, ASTNode, Expr, FlowControl, FnCallExpr, FnPtr, ImmutableString, Module, Position};
use rhai::{ScriptFuncDef, Stmt, SwitchCasesCollection};

use crate::digest::{Digest, HashMap};

/// Something outside itself that code may use.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Mention {
    /// A function, or a variable that an extension exports.
    Name(ImmutableString),
    /// `global::NAME`.
    Constant(ImmutableString),
    /// `alias::inner::name`.
    InModule(Vec<ImmutableString>, ImmutableString),
    /// An `import` that runs later: its code can use whatever the importer can.
    Import,
    /// A function whose name is computed.
    AnyFunction,
    /// Something that the tree cannot tell.
    Anything,
}

/// What the syntax tree says of one function or closure.
pub struct FunctionOutline {
    pub name: ImmutableString,
    pub is_public: bool,
    pub is_closure: bool,
    /// Such as `fn string.shout()`, which an importer calls without naming the module.
    pub is_typed_method: bool,
    /// For a closure this includes the variables that it captured.
    pub parameters: usize,
    pub digest: Digest,
    pub mentions: IndexSet<Mention>,
    needs_real_items: bool,
    imports: Vec<Option<ImmutableString>>,
    /// Where its own calls are, without those of the closures in it.
    calls: Vec<Position>,
}

/// What the syntax tree says of one script.
pub struct Outline {
    /// In an order that does not depend on where they stand.
    pub functions: Vec<FunctionOutline>,
    by_name: HashMap<ImmutableString, Vec<usize>>,
    /// What its statements outside any function mention.
    pub top_level: IndexSet<Mention>,
    /// Whether it uses `this`, or puts a closure into a map. Rhai does neither through a handle to shared data.
    pub needs_real_items: bool,
    /// The path in each `import`, or none where it is computed.
    pub imports: Vec<Option<ImmutableString>>,
}

/// These take the name of a function in place of the function.
const TAKE_NAMES: [&str; 12] =
    ["Fn", "map", "filter", "index_of", "some", "all", "dedup", "reduce", "reduce_rev", "sort", "drain", "retain"];

/// Whether this is a name that Rhai made up for a closure.
pub fn is_closure(name: &str) -> bool {
    name.contains('$')
}

impl Outline {
    /// Walks a compiled script.
    pub fn of(ast: &AST) -> Self {
        let definitions: HashMap<_, _> = ast.iter_fn_def().map(|function| (&*function.name, function)).collect();
        let mut functions: Vec<_> = ast.iter_fn_def().map(|function| outline(function, &definitions)).collect();
        functions.sort_by_key(|function| function.digest);
        let mut by_name = HashMap::<_, Vec<_>>::default();
        for (index, function) in functions.iter().enumerate() {
            by_name.entry(function.name.clone()).or_default().push(index);
        }
        let mut walk = Walk::new(&definitions);
        walk.block(ast.statements());
        let needs_real_items = walk.needs_real_items || functions.iter().any(|function| function.needs_real_items);
        walk.imports.extend(functions.iter().flat_map(|function| function.imports.clone()));
        Self { functions, by_name, top_level: walk.mentions, needs_real_items, imports: walk.imports }
    }

    /// The positions in `functions` of those with this name.
    pub fn named(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Each call in a function, with a name for it that holds as long as that function's code does.
    pub fn calls(&self) -> impl Iterator<Item = (Digest, Position)> {
        self.functions.iter().flat_map(|function| {
            function.calls.iter().enumerate().map(|(index, &at)| (function.digest.and_number(index as u64), at))
        })
    }
}

fn outline(function: &Arc<ScriptFuncDef>, definitions: &HashMap<&str, &Arc<ScriptFuncDef>>) -> FunctionOutline {
    let mut walk = Walk::new(definitions);
    walk.function(function);
    FunctionOutline {
        name: function.name.clone(),
        is_public: !function.access.is_private(),
        is_closure: is_closure(&function.name),
        is_typed_method: function.this_type.is_some(),
        parameters: function.params.len(),
        digest: walk.digest,
        mentions: walk.mentions,
        needs_real_items: walk.needs_real_items,
        imports: walk.imports,
        calls: walk.calls,
    }
}

struct Walk<'a> {
    definitions: &'a HashMap<&'a str, &'a Arc<ScriptFuncDef>>,
    digest: Digest,
    mentions: IndexSet<Mention>,
    calls: Vec<Position>,
    /// The variables of each `catch` so far.
    caught: Vec<ImmutableString>,
    imports: Vec<Option<ImmutableString>>,
    needs_real_items: bool,
}

impl<'a> Walk<'a> {
    fn new(definitions: &'a HashMap<&'a str, &'a Arc<ScriptFuncDef>>) -> Self {
        Self {
            definitions,
            digest: Digest::ABSENT,
            mentions: IndexSet::new(),
            calls: Vec::new(),
            caught: Vec::new(),
            imports: Vec::new(),
            needs_real_items: false,
        }
    }

    fn add(&mut self, part: impl std::hash::Hash) {
        self.digest = self.digest.with(Digest::of_value(&part));
    }

    fn mention(&mut self, mention: Mention) {
        self.mentions.insert(mention);
    }

    fn function(&mut self, function: &Arc<ScriptFuncDef>) {
        // A closure's name is made from where it stands.
        self.add(Some(&*function.name).filter(|name| !is_closure(name)));
        self.add((function.access.is_private(), &function.this_type, &function.params[..]));
        // Rhai shows a function's statements only to a walk over a whole tree.
        AST::new_from_module(Module::from([function.clone()])).walk(&mut |path: &[ASTNode]| {
            if let [ASTNode::Stmt(statement)] = path {
                self.statement(statement);
            }
            true
        });
        self.add("end");
    }

    fn block(&mut self, statements: &[Stmt]) {
        self.add(statements.len());
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn flow(&mut self, flow: &FlowControl) {
        self.expression(&flow.expr);
        self.block(flow.body.statements());
        self.block(flow.branch.statements());
    }

    fn jump(&mut self, value: Option<&Expr>, flags: ASTFlags) {
        self.add(flags);
        self.expressions(value.into_iter());
    }

    fn statement(&mut self, statement: &Stmt) {
        self.add(std::mem::discriminant(statement));
        match statement {
            Stmt::Noop(_) => {}
            Stmt::If(flow, _) | Stmt::While(flow, _) => self.flow(flow),
            Stmt::TryCatch(flow, _) => {
                self.add(variable_name(&flow.expr));
                self.block(flow.body.statements());
                self.caught.extend(variable_name(&flow.expr).cloned());
                self.block(flow.branch.statements());
            }
            Stmt::Do(flow, flags, _) => {
                self.add(flags);
                self.flow(flow);
            }
            Stmt::Switch(switch, _) => self.switch(&switch.0, &switch.1),
            Stmt::For(parts, _) => {
                self.add((&parts.0.name, parts.1.as_ref().map(|counter| &counter.name)));
                self.flow(&parts.2);
            }
            Stmt::Var(parts, flags, _) => {
                self.add((&parts.0.name, flags));
                self.expression(&parts.1);
            }
            Stmt::Assignment(parts) => {
                self.add(parts.0.get_op_assignment_info().map(|(_, _, _, operator, ..)| operator));
                self.needs_real_items |=
                    matches!(parts.1.lhs, Expr::Dot(..) | Expr::Index(..)) && captures(&parts.1.rhs);
                self.expression(&parts.1.lhs);
                self.expression(&parts.1.rhs);
            }
            Stmt::FnCall(call, at) => self.call(call, *at, false),
            Stmt::Block(block) => self.block(block.statements()),
            Stmt::Expr(expression) => self.expression(expression),
            Stmt::BreakLoop(value, flags, _) | Stmt::Return(value, flags, _) => self.jump(value.as_deref(), *flags),
            Stmt::Import(parts, _) => {
                self.add(&parts.1.name);
                self.expression(&parts.0);
                self.imports.push(if let Expr::StringConstant(path, _) = &parts.0 { Some(path.clone()) } else { None });
                self.mention(Mention::Import);
            }
            Stmt::Export(names, _) => self.add((&names.0.name, &names.1.name)),
            Stmt::Share(variables) => variables.iter().for_each(|(variable, _)| self.add(&variable.name)),
            _ => self.mention(Mention::Anything),
        }
    }

    fn switch(&mut self, subject: &Expr, cases: &SwitchCasesCollection) {
        self.expression(subject);
        self.expressions(cases.expressions.iter().flat_map(|case| [&case.lhs, &case.rhs]));
        // The tree keeps only a hash of each case's value, which is why the engine fixes Rhai's seed.
        let mut values: Vec<_> = cases.cases.iter().map(|(hash, case)| (hash, &case.blocks[..])).collect();
        values.sort();
        self.add((values, &cases.ranges[..], cases.def_case));
    }

    fn expressions<'e>(&mut self, expressions: impl Iterator<Item = &'e Expr>) {
        expressions.for_each(|expression| self.expression(expression));
        self.add("end");
    }

    fn expression(&mut self, expression: &Expr) {
        self.add(std::mem::discriminant(expression));
        match expression {
            Expr::DynamicConstant(value, _) => match value.read_lock::<FnPtr>() {
                Some(pointer) => self.closure(&pointer),
                None => self.add(format!("{value:?}")),
            },
            Expr::BoolConstant(value, _) => self.add(value),
            Expr::IntegerConstant(value, _) => self.add(value),
            Expr::FloatConstant(value, _) => self.add(value.to_bits()),
            Expr::CharConstant(value, _) => self.add(value),
            Expr::StringConstant(value, _) => self.add(value),
            Expr::Unit(_) => {}
            Expr::ThisPtr(_) => self.needs_real_items = true,
            Expr::InterpolatedString(parts, _) | Expr::Array(parts, _) => self.expressions(parts.iter()),
            Expr::And(parts, _) | Expr::Or(parts, _) | Expr::Coalesce(parts, _) => self.expressions(parts.iter()),
            Expr::Map(map, _) => {
                map.0.iter().for_each(|(key, _)| self.add(&key.name));
                self.expressions(map.0.iter().map(|(_, value)| value));
            }
            Expr::Variable(variable, ..) => {
                let (scope_index, name, namespace, _) = &**variable;
                // A caught error tells its line and column.
                if self.caught.contains(name) {
                    self.mention(Mention::Anything);
                }
                if scope_index.is_some() && namespace.is_empty() {
                    self.add(name);
                } else {
                    self.name(namespace, name);
                }
            }
            Expr::Property(property, _) => self.add(&property.2),
            Expr::MethodCall(call, at) => self.call(call, *at, true),
            Expr::FnCall(call, at) => self.call(call, *at, false),
            Expr::Stmt(block) => self.block(block.statements()),
            Expr::Dot(sides, flags, _) if self.is_caught_message(&sides.lhs, &sides.rhs) => {
                self.add((flags, variable_name(&sides.lhs), "message"));
            }
            Expr::Dot(sides, flags, _) | Expr::Index(sides, flags, _) => {
                self.add(flags);
                self.expression(&sides.lhs);
                self.expression(&sides.rhs);
            }
            _ => self.mention(Mention::Anything),
        }
    }

    fn is_caught_message(&self, holder: &Expr, field: &Expr) -> bool {
        variable_name(holder).is_some_and(|name| self.caught.contains(name))
            && matches!(field, Expr::Property(property, _) if property.2 == "message")
    }

    fn closure(&mut self, pointer: &FnPtr) {
        let Some(function) = self.definitions.get(pointer.fn_name()) else { return self.mention(Mention::Anything) };
        let own_calls = self.calls.len();
        self.function(function);
        self.calls.truncate(own_calls);
    }

    fn name(&mut self, namespace: &rhai::Namespace, name: &ImmutableString) {
        let path: Vec<_> = namespace.path.iter().map(|part| part.name.clone()).collect();
        self.add((&path, name));
        if path == ["global"] {
            self.mention(Mention::Constant(name.clone()));
        }
        self.mention(if path.is_empty() { Mention::Name(name.clone()) } else { Mention::InModule(path, name.clone()) });
    }

    fn call(&mut self, call: &FnCallExpr, at: Position, is_method: bool) {
        self.calls.push(at);
        self.name(&call.namespace, &call.name);
        self.add(call.capture_parent_scope);
        self.expressions(call.args.iter());
        if matches!(&*call.name, "is_def_fn" | "get_fn_metadata_list") {
            self.mention(Mention::Anything);
        } else if TAKE_NAMES.contains(&&*call.name) {
            let position = if is_method || call.name == "Fn" { 0 } else { 1 };
            match call.args.get(position) {
                Some(Expr::StringConstant(name, _)) => self.mention(Mention::Name(name.clone())),
                Some(argument) if may_be_text(argument) => self.mention(Mention::AnyFunction),
                _ => {}
            }
        }
    }
}

fn variable_name(expression: &Expr) -> Option<&ImmutableString> {
    if let Expr::Variable(variable, ..) = expression { Some(&variable.1) } else { None }
}

/// Whether it is a closure that captures something.
fn captures(expression: &Expr) -> bool {
    matches!(expression, Expr::Stmt(block) if matches!(block.statements(), [Stmt::Share(_), Stmt::Expr(_)]))
}

fn may_be_text(expression: &Expr) -> bool {
    match expression {
        Expr::DynamicConstant(value, _) => !value.is_fnptr(),
        Expr::IntegerConstant(..) | Expr::CharConstant(..) => false,
        other => !captures(other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn digest(body: &str) -> Digest {
        let mut engine = rhai::Engine::new_raw();
        engine.set_optimization_level(rhai::OptimizationLevel::None);
        let outline = Outline::of(&engine.compile(format!("fn f(a, b) {{ {body} }}")).unwrap());
        outline.functions[outline.named("f")[0]].digest
    }

    #[test]
    fn comments_spacing_and_positions_do_not_count() {
        assert_eq!(digest("a.map(|x| x + b)"), digest("\n// One.\na . map( /* two */ |x|\nx+b )"));
    }

    #[test]
    fn any_other_change_counts() {
        let bodies = "a¦b¦a + b¦a - b¦a += b¦a -= b¦a = b¦a.b¦a?.b¦a[b]¦a?[b]¦a.b()¦b(a)¦m::b(a)¦b!(a)¦[a, b]¦[[a], b]¦\
            [[a, b]]¦#{ x: a }¦#{ y: a }¦`${a} `¦`${a}  `¦1¦1.0¦'1'¦\"1\"¦true¦()¦a && b¦a || b¦a ?? b¦|x| a¦|x| b¦\
            |x, y| a¦let x = a;¦const x = a;¦return a;¦throw a;¦if a { b }¦if a {} else { b }¦while a { b }¦\
            do { b } while a¦do { b } until a¦loop { break a; }¦loop { break b; }¦loop { continue; }¦\
            for x in a {}¦for (x, y) in a {}¦try { a } catch { b }¦try { a } catch (b) { b }¦switch a { 1 => b }¦\
            switch a { 2 => b }¦switch a { 1 if a => b }¦switch a { 1..3 => b }¦switch a { 1..4 => b }¦\
            switch a { _ => b }¦import a as m;¦import a as n;¦global::a¦m::a";
        let mut seen = HashMap::default();
        for body in bodies.split('¦') {
            assert_eq!(seen.insert(digest(body), body), None, "{body}");
        }
    }
}
