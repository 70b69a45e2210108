//! How a study tells of its work while it goes.

/// Something to tell the user at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// Lines that say what is about to be solved.
    Understood(&'a str),
    /// A warning that is known before the run. The summary has it too.
    Warning(&'a str),
    /// A remark on the cost of a run, or on where its steps so far were kept.
    Note(&'a str),
    /// A failure that no caller is left to hear of.
    Error(&'a str),
    /// How far work has come whose length is not known, such as a fit. It replaces the one before.
    Progress(&'a str),
}

/// Hears of a study's progress, from any of its threads. `()` ignores it all.
pub trait Observer: Send + Sync {
    /// So many states are about to be computed.
    fn expect(&self, _states: usize) {}

    /// So many more are done with.
    fn advance(&self, _states: usize) {}

    /// There is something to tell.
    fn notice(&self, _notice: Notice<'_>) {}
}

impl Observer for () {}
