//! Sass to CSS. The compiler cannot be interrupted, so it runs in a child process that ends itself at a limit.

mod child;
mod compiler;
mod files;
mod messages;
mod parent;

use crate::diagnostic::Result;

pub use child::{SASS_CHILD_ARGUMENT, run_sass_child};
pub use files::SassFiles;
pub use parent::allow_sass_children;

/// Compiles a stylesheet to CSS. `path` and `load_paths` are below `_src`; the load paths are tried after the file's
/// own folder. `files` is asked on the calling thread, in an order that depends only on its answers.
pub fn compile_sass(files: &dyn SassFiles, path: &str, load_paths: &[String]) -> Result<String> {
    match parent::SassChild::start() {
        Some(child) => child.compile(files, path, load_paths),
        None => compiler::compile(files, path, load_paths),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct TwoFiles;

    impl SassFiles for TwoFiles {
        fn exists(&self, path: &str) -> bool {
            path == "lib/_part.scss"
        }

        fn read(&self, path: &str) -> Result<String> {
            Ok(if path == "a.scss" { "@use 'part';" } else { "a { b: 1 + 1 }" }.to_owned())
        }
    }

    /// The test runner is such a program.
    #[test]
    fn compiles_inside_another_program() {
        assert_eq!(compile_sass(&TwoFiles, "a.scss", &["lib".to_owned()]).unwrap(), "a {\n  b: 2;\n}\n");
    }
}
