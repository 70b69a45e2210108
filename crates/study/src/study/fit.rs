//! A fit, from its cases to its folder.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Study;
use crate::case::{Case, Draft};
use crate::folder::store;
use crate::run::fit::{Fit, Fitter, Request, Workshop};
use crate::run::observer::{Notice, Observer};
use crate::text::brief;
use crate::{Error, folder, output};

/// What a thread that stops a fit needs to keep its best values.
#[derive(Default)]
pub(super) struct Fitting {
    workshop: Workshop,
    /// Whoever takes the folder writes to it, and holds the lock meanwhile.
    folder: Mutex<Option<PathBuf>>,
}

impl Fitting {
    fn folder(&self) -> MutexGuard<'_, Option<PathBuf>> {
        self.folder.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn stop(&self, signal: Option<&str>, observer: &dyn Observer) {
        let mut folder = self.folder();
        let (Some(best), Some(folder)) = (self.workshop.interrupt(), folder.take()) else { return };
        let place = folder::place_for_incomplete(&folder);
        let summary = output::fit::summary(&best, &[], signal);
        match store::save(&place, summary, |files, _| output::fit::write_unfinished(files, &best)) {
            Ok(_) => observer.notice(Notice::Note(&format!(
                "the best values so far, with a misfit of {}%, are kept in {}, marked as incomplete",
                brief(100.0 * best.misfit, 3),
                place.display()
            ))),
            Err(error) => observer.notice(Notice::Error(&error.to_string())),
        }
    }
}

impl Study {
    /// Finds the values of some keys with which cases come nearest to the records of their `[measured]`. The cases share
    /// those keys, and start from the first one's values. `law` frees a softening law of so many points, in place of the
    /// cases' own. With a folder, it writes the fitted cases and their runs there.
    pub fn fit(
        &self,
        drafts: &[Draft],
        free: &[&str],
        law: Option<usize>,
        folder: Option<&Path>,
    ) -> Result<Fit, Error> {
        let fitter =
            Fitter::new(drafts, Request { free, law, outputs: &self.outputs, memory_limit: self.memory_limit() })?;
        let cases: Vec<&Case> = fitter.cases().collect();
        folder.map_or(Ok(()), |folder| folder::check(folder, "fit", &output::fit::names(&cases, &self.outputs)))?;
        let observer = self.runner.observer.as_ref();
        observer.notice(Notice::Understood(&output::fit::account(&cases)));

        *self.fitting.folder() = folder.map(Path::to_owned);
        let fitted = fitter.run(&self.fitting.workshop, observer, &store::at(None));
        let mut place = self.fitting.folder();
        if place.take().as_deref() != folder {
            return Err(Error::Interrupted);
        }
        let mut fit = fitted?;
        fit.summary = output::fit::summary(&fit.outcome, &fit.runs, None);
        if let Some(folder) = folder {
            fit.summary =
                store::save(folder, fit.summary.clone(), |files, _| output::fit::write(files, &fit, &self.outputs))?;
        }
        Ok(fit)
    }
}
