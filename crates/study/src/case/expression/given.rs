//! A function that the calling program gives in place of an expression. A call of it is taken to be dear, so it is asked
//! for many values at once: all the points of a body, or a block of time steps.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use cohesive::Steps;
use mesh::Point;

/// A block of steps has about this many values.
const BLOCK: usize = 8192;
/// So many blocks are kept, for threads that read different times.
const KEPT_BLOCKS: usize = 48;

/// A function in place of an expression. [`Draft::with_function`](crate::Draft::with_function) attaches it.
pub trait Function: Send + Sync {
    /// Fills in the value at each of some points, from any thread. `variables` has the name and the values of each
    /// variable that `key` allows. A value that cannot be found is NaN, which the run then refuses.
    fn fill(&self, key: &str, variables: &[(char, &[f64])], values: &mut [f64]);
}

/// Whether the text of a value stands for a function.
pub(crate) fn names_function(text: &str) -> bool {
    text.starts_with("<function ") && text.ends_with('>')
}

/// A function at one key.
pub(crate) struct Given {
    function: Arc<dyn Function>,
    key: String,
    pub(super) variables: String,
    known: HashMap<[u64; 2], f64>,
    steps: Option<Steps>,
    /// The latest is first.
    blocks: Mutex<VecDeque<Block>>,
}

/// A row of values for each step from `first` on.
struct Block {
    first: usize,
    x: Vec<f64>,
    values: Vec<f64>,
}

impl Given {
    pub(crate) fn new(function: &Arc<dyn Function>, key: &str, variables: &str) -> Self {
        let (function, key, variables) = (Arc::clone(function), key.to_owned(), variables.to_owned());
        Self { function, key, variables, known: HashMap::new(), steps: None, blocks: Mutex::default() }
    }

    /// The same function of the position, with its values at these points found in one call.
    pub(super) fn known_at(&self, points: &[Point]) -> Self {
        let [x, y] = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<f64>>());
        let known = points.iter().copied().map(place).zip(self.call([&x, &y, &[]])).collect();
        Self { known, ..Self::new(&self.function, &self.key, &self.variables) }
    }

    /// The same load, read a block of these steps at a time.
    pub(super) fn read_at(&self, steps: Steps) -> Self {
        Self { steps: Some(steps), ..Self::new(&self.function, &self.key, &self.variables) }
    }

    /// The values at points with these x, y and t, in one call.
    pub(crate) fn call(&self, columns: [&[f64]; 3]) -> Vec<f64> {
        let variables: Vec<_> = "xyt".chars().zip(columns).filter(|(name, _)| self.variables.contains(*name)).collect();
        let mut values = vec![f64::NAN; columns[0].len()];
        if !values.is_empty() {
            self.function.fill(&self.key, &variables, &mut values);
        }
        values
    }

    /// The values at each x.
    pub(super) fn fill(&self, x: &[f64], [y, t]: [f64; 2], values: &mut [f64]) {
        let step_at = |steps: Steps| {
            let step = (t / steps.end() * steps.count() as f64).round() as usize;
            (step <= steps.count() && steps.time(step) == t).then_some((steps, step))
        };
        if let (&[x], false) = (x, self.known.is_empty())
            && let Some(&value) = self.known.get(&place([x, y]))
        {
            values.fill(value);
        } else if let Some((steps, step)) = self.steps.and_then(step_at) {
            self.fill_step(x, steps, step, values);
        } else {
            values.copy_from_slice(&self.call([x, &vec![y; x.len()], &vec![t; x.len()]]));
        }
    }

    fn fill_step(&self, x: &[f64], steps: Steps, step: usize, values: &mut [f64]) {
        let length = BLOCK.div_ceil(x.len().max(1));
        let (first, row) = (step - step % length, step % length * x.len());
        let mut copy = |block: &Block| values.copy_from_slice(&block.values[row..row + x.len()]);
        let blocks = || self.blocks.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(block) = blocks().iter().find(|block| block.first == first && block.x == x) {
            return copy(block);
        }
        // The lock is not held meanwhile, since the function may wait for one of its own.
        let block_steps = first..(first + length).min(steps.count() + 1);
        let t: Vec<f64> = block_steps.clone().flat_map(|step| std::iter::repeat_n(steps.time(step), x.len())).collect();
        let block = Block { first, x: x.to_vec(), values: self.call([&x.repeat(block_steps.len()), &[], &t]) };
        copy(&block);
        let mut blocks = blocks();
        blocks.push_front(block);
        blocks.truncate(KEPT_BLOCKS);
    }
}

impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.function, &other.function) && self.key == other.key && self.steps == other.steps
    }
}

impl fmt::Debug for Given {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:p} {:?}", Arc::as_ptr(&self.function).cast::<()>(), self.steps)
    }
}

/// A point without its last bits, which depend on the order in which a cell's corners were summed.
fn place(point: Point) -> [u64; 2] {
    point.map(|coordinate| coordinate.to_bits().wrapping_add(1 << 9) >> 10)
}
