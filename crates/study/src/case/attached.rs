//! What a program attaches to a case, since no case file can hold it: functions, and files that are only in memory.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Value;

use super::Draft;
use super::expression::given::{Function, names_function};
use crate::{Error, text};

/// The latest of each kind is first.
#[derive(Clone, Default)]
pub(super) struct Attached {
    pub(super) functions: Vec<(String, Arc<dyn Function>)>,
    files: Vec<(PathBuf, Arc<[u8]>)>,
}

impl Attached {
    pub(super) fn file(&self, path: &Path) -> Option<&[u8]> {
        self.files.iter().find(|(name, _)| name == path).map(|(_, bytes)| &**bytes)
    }
}

impl fmt::Debug for Attached {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let functions = self.functions.iter().map(|(name, _)| name);
        formatter.debug_list().entries(functions).entries(self.files.iter().map(|(name, _)| name)).finish()
    }
}

impl Draft {
    /// Lets the text `<function NAME>` stand for a function, at any key that takes an expression with variables.
    ///
    /// A results folder cannot store it. Its summary lists the key under `functions_not_stored`, its case file is refused,
    /// and a sweep never takes it for finished.
    ///
    /// ```
    /// use study::{Draft, Function, Output, Study};
    ///
    /// struct Hardening;
    ///
    /// impl Function for Hardening {
    ///     fn fill(&self, _key: &str, variables: &[(char, &[f64])], values: &mut [f64]) {
    ///         values.iter_mut().zip(variables[0].1).for_each(|(value, x)| *value = 20.0 + 5.0 * x);
    ///     }
    /// }
    ///
    /// let draft = Draft::paper().with(&["mesh.cells=[80, 20]", "time.steps=50"])?.with_function("hard", Hardening);
    /// let study = Study::default().with_outputs(&[Output::Tables]);
    /// let run = |beta: &str| study.run(&draft.clone().with(&[format!("material.beta={beta}")])?, None);
    /// assert_eq!(run("<function hard>")?.history(), run("20 + 5*x")?.history());
    /// assert!(run("<function soft>").is_err());
    /// # Ok::<(), study::Error>(())
    /// ```
    #[must_use]
    pub fn with_function(mut self, name: &str, function: impl Function + 'static) -> Self {
        self.attached.functions.insert(0, (format!("<function {name}>"), Arc::new(function)));
        self
    }

    /// Lets a name stand for a table's or a mesh's file with this content. A results folder has a copy, as of any other.
    #[must_use]
    pub fn with_file(mut self, name: &str, content: &[u8]) -> Self {
        self.attached.files.insert(0, (name.into(), content.into()));
        self
    }

    /// The content of an attached file, or else of one on disk that has at most `megabytes`.
    pub(super) fn file(&self, path: &Path, megabytes: u64) -> Result<Vec<u8>, Error> {
        self.attached.file(path).map_or_else(|| text::read(path, megabytes), |bytes| Ok(bytes.to_vec()))
    }

    /// The keys that name a function, for the whole body or for a region.
    pub(super) fn functions(&self) -> impl Iterator<Item = &str> {
        let names = |value: &Value| value.as_str().is_some_and(names_function);
        let has = move |value: &Value| names(value) || value.as_table().is_some_and(|parts| parts.values().any(names));
        self.values.iter().filter(move |(_, value)| has(value)).map(|(key, _)| key.as_str())
    }
}
