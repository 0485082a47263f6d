//! How scripts are parsed, which must be the same wherever one is.

use rhai::{Engine, OptimizationLevel};

use crate::limits;

/// An engine that parses as all of ours do, and has no function yet.
pub fn bare_engine() -> Engine {
    let mut engine = Engine::new_raw();
    // Optimising would fold constants into functions, and call functions while compiling.
    engine.set_optimization_level(OptimizationLevel::None);
    engine.set_max_expr_depths(limits::DATA_NESTING * 3, limits::DATA_NESTING * 3);
    engine
}
