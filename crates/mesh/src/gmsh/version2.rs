//! The sections of format 2.2, where each element names its own physical group.

use super::content::Content;
use super::groups::Owner;
use super::{Cursor, Error};

pub(super) fn nodes(cursor: &mut Cursor<'_>, content: &mut Content, parametric: bool) -> Result<(), Error> {
    for _ in 0..count(cursor)? {
        content.add_node(cursor.tag(false)?, cursor.point()?)?;
        if parametric {
            let dimension = cursor.int()?;
            let _entity = cursor.int()?;
            cursor.skip_reals(dimension % 3)?;
        }
    }
    Ok(())
}

pub(super) fn elements(cursor: &mut Cursor<'_>, content: &mut Content) -> Result<(), Error> {
    let mut left = count(cursor)?;
    while left > 0 {
        // A binary file gives the type and the number of labels once for a run of elements.
        let (header, run) = if cursor.is_binary() {
            let kind = cursor.int()?;
            let run = cursor.tag(false)?;
            let labels = cursor.int()?;
            (Some((kind, labels)), run)
        } else {
            (None, 1)
        };
        for _ in 0..run {
            let element = cursor.tag(false)?;
            let (kind, labels) = match header {
                Some(header) => header,
                None => (cursor.int()?, cursor.int()?),
            };
            let labels = (0..labels).map(|_| cursor.int()).collect::<Result<Vec<_>, _>>()?;
            let owner = Owner::Group(labels.first().copied().unwrap_or(0));
            content.add_element(element, kind, owner, || cursor.tag(false))?;
            // After the group and the entity come a count and that many partitions.
            if let (2 | 3, [_, _, count, partitions @ ..]) = (kind, &labels[..])
                && *count == partitions.len() as i64
            {
                content.partitions.add_cell(partitions);
            }
        }
        left = left.saturating_sub(run);
    }
    Ok(())
}

fn count(cursor: &mut Cursor<'_>) -> Result<u64, Error> {
    let count = cursor.text("a count")?;
    cursor.line();
    Ok(count)
}
