//! A balanced tree of boxes, which finds those near a place however unevenly they are spread.

use crate::plane::{self, Bounds};

const LEAF: usize = 4;

pub(super) struct Tree {
    /// Each box with its index. A node holds a run of them, and its children the two halves.
    boxes: Vec<(Bounds, usize)>,
    /// The box around each node. The children of `n` are `2n` and `2n + 1`.
    nodes: Vec<Bounds>,
}

impl Tree {
    pub(super) fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let mut boxes: Vec<_> = boxes.zip(0..).collect();
        let mut nodes = vec![Bounds::default(); 2 * boxes.len().div_ceil(LEAF).next_power_of_two()];
        divide(&mut nodes, 1, &mut boxes);
        Self { boxes, nodes }
    }

    /// Adds the index of each box that is `near`. A box around a near one must be near too.
    pub(super) fn find(&self, near: &impl Fn(&Bounds) -> bool, found: &mut Vec<usize>) {
        self.descend(1, &self.boxes, near, found);
    }

    fn descend(&self, node: usize, run: &[(Bounds, usize)], near: &impl Fn(&Bounds) -> bool, found: &mut Vec<usize>) {
        if run.len() <= LEAF {
            found.extend(run.iter().filter(|(bounds, _)| near(bounds)).map(|&(_, index)| index));
            return;
        }
        let (early, late) = run.split_at(run.len() / 2);
        for (child, half) in [(2 * node, early), (2 * node + 1, late)] {
            if near(&self.nodes[child]) {
                self.descend(child, half, near, found);
            }
        }
    }
}

fn divide(nodes: &mut [Bounds], node: usize, run: &mut [(Bounds, usize)]) {
    let [low, high] = plane::bounds(run.iter().flat_map(|&(bounds, _)| bounds));
    nodes[node] = [low, high];
    if run.len() > LEAF {
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        let half = run.len() / 2;
        let middle = |([low, high], _): &(Bounds, usize)| low[axis] + high[axis];
        run.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
        let (early, late) = run.split_at_mut(half);
        divide(nodes, 2 * node, early);
        divide(nodes, 2 * node + 1, late);
    }
}
