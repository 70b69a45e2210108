//! Counts cycles by rainflow as they come, so that no sequence is stored.
//!
//! Every rise of the load belongs to the loop of some valley. When it passes the peak that the load last fell from,
//! that small loop closes, and the rest of the rise belongs to the larger one that it interrupted. A fall closes the loops
//! whose valleys it passes.

/// A part of a rise that belongs to one loop.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Rise {
    pub(super) valley: f64,
    pub(super) from: f64,
    pub(super) to: f64,
}

/// A rise that was interrupted by a fall, which has not yet come down to its valley.
#[derive(Clone, Copy)]
struct OpenLoop {
    valley: f64,
    peak: f64,
}

/// It starts from a load of zero.
#[derive(Default)]
pub(super) struct Rainflow {
    /// Each lies within the one before.
    open_loops: Vec<OpenLoop>,
    /// That of the present rise. During a fall it is the load itself.
    valley: f64,
    load: f64,
}

impl Rainflow {
    /// Moves to a load, and gives each part of the way if it is a rise. A move of no more than `slack` is rounding.
    pub(super) fn move_to<E>(
        &mut self,
        load: f64,
        slack: f64,
        mut count: impl FnMut(Rise) -> Result<(), E>,
    ) -> Result<(), E> {
        if load < self.load - slack {
            if self.load > self.valley {
                self.open_loops.push(OpenLoop { valley: self.valley, peak: self.load });
            }
            while self.open_loops.pop_if(|open| load <= open.valley + slack).is_some() {}
            self.valley = load;
            self.load = load;
        }
        while load > self.load + slack {
            let closed = self.open_loops.pop_if(|open| load >= open.peak - slack);
            let to = closed.map_or(load, |closed| closed.peak.min(load));
            count(Rise { valley: self.valley, from: self.load, to })?;
            self.valley = closed.map_or(self.valley, |closed| closed.valley);
            self.load = to;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// How often each range is risen through, for a sequence that is moved to start at zero.
    fn rising_ranges(loads: &[f64], pieces: u32) -> BTreeMap<i64, i64> {
        let mut counts = BTreeMap::new();
        let mut rainflow = Rainflow::default();
        for [from, to] in loads.array_windows() {
            for piece in 1..=pieces {
                let load = from + (to - from) * f64::from(piece) / f64::from(pieces) - loads[0];
                let count = |rise: Rise| {
                    *counts.entry((8.0 * (rise.to - rise.valley)) as i64).or_default() += 1;
                    *counts.entry((8.0 * (rise.from - rise.valley)) as i64).or_default() -= 1;
                    Ok::<(), ()>(())
                };
                rainflow.move_to(load, 1e-9, count).unwrap();
            }
        }
        counts.into_iter().filter(|&(range, count)| range > 0 && count != 0).map(|(range, n)| (range / 8, n)).collect()
    }

    #[test]
    fn the_example_of_astm_e1049_has_its_counts() {
        let loads = [-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0];
        for pieces in [1, 8] {
            // The falling half cycles are the rising ones of the mirrored sequence.
            let mut halves = rising_ranges(&loads, pieces);
            for (range, count) in rising_ranges(&loads.map(|load| -load), pieces) {
                *halves.entry(range).or_default() += count;
            }
            assert_eq!(halves, BTreeMap::from([(3, 1), (4, 3), (6, 1), (8, 2), (9, 1)]));
        }
    }

    #[test]
    fn a_small_loop_does_not_cut_a_large_one_in_two() {
        let ranges = rising_ranges(&[0.0, 6.0, 4.0, 8.0, 5.0, 10.0, 0.0], 1);
        assert_eq!(ranges, BTreeMap::from([(2, 1), (3, 1), (10, 1)]));
    }
}
