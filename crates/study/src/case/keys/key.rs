//! What is known of one key of a case file.

use crate::case::dimension::Dimension;

/// A key whose values have the form `F`, which gives both their schema and their reader.
pub(crate) struct Key<F: ?Sized> {
    /// With its section, as in `material.beta`. A star stands for any name.
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    pub(crate) dimension: Dimension,
    /// Other names that a case may give it under, with their section.
    pub(crate) aliases: &'static [&'static str],
    /// The key that this one may be given in place of, although it is not the same quantity in every case.
    pub(crate) stands_for: Option<&'static str>,
    /// What people call it, in any section. These are refused, and the message suggests this key.
    pub(crate) guesses: &'static [&'static str],
    /// What that message adds to the key's name.
    pub(crate) hint: &'static str,
    /// Whether every case needs it.
    pub(crate) is_required: bool,
    pub(crate) form: F,
}

impl<F> Key<F> {
    pub(super) const fn new(name: &'static str, form: F, description: &'static str) -> Self {
        Self {
            name,
            description,
            dimension: Dimension::NONE,
            aliases: &[],
            stands_for: None,
            guesses: &[],
            hint: "",
            is_required: false,
            form,
        }
    }

    pub(super) const fn of(mut self, dimension: Dimension) -> Self {
        self.dimension = dimension;
        self
    }

    pub(super) const fn aliases(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }

    pub(super) const fn in_place_of(mut self, name: &'static str) -> Self {
        self.stands_for = Some(name);
        self
    }

    pub(super) const fn guessed_as(mut self, guesses: &'static [&'static str]) -> Self {
        self.guesses = guesses;
        self
    }

    pub(super) const fn hint(mut self, hint: &'static str) -> Self {
        self.hint = hint;
        self
    }

    pub(super) const fn required(mut self) -> Self {
        self.is_required = true;
        self
    }
}

impl<F: ?Sized> Key<F> {
    /// Its name without the section.
    pub(crate) fn short_name(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(_, name)| name)
    }

    /// Its name, and then its aliases.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> + use<F> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
    }
}
