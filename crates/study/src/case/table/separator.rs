//! What separates the columns of a table.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs, so that no cell is empty.
    Spaces,
    /// There is one value on each line.
    None,
}

impl Separator {
    pub(super) fn is(self, c: char) -> bool {
        match self {
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Bar => c == '|',
            Self::Comma => c == ',',
            Self::Spaces => c == ' ' || c == '\t',
            Self::None => false,
        }
    }
}
