//! The sections of formats 4.0 and 4.1, where nodes and elements come in blocks, one for each geometrical entity.

use super::content::Content;
use super::groups::Owner;
use super::{Cursor, Error};

/// Notes the physical groups of each entity, and the partitions of each surface.
pub(super) fn entities(
    cursor: &mut Cursor<'_>,
    content: &mut Content,
    minor: u8,
    partitioned: bool,
) -> Result<(), Error> {
    if partitioned {
        content.partitions.declare(cursor.tag(minor == 1)?);
        for _ in 0..cursor.tag(minor == 1)? {
            let _ghost = cursor.int()?;
            let _partition = cursor.int()?;
        }
    }
    let counts = [cursor.size()?, cursor.size()?, cursor.size()?, cursor.size()?];
    for (dimension, count) in counts.into_iter().enumerate() {
        for _ in 0..count {
            let entity = cursor.int()?;
            // The cut between two partitions of a surface is a curve that carries the surface's groups.
            let mut inherits = false;
            let mut partitions = Vec::new();
            if partitioned {
                inherits = cursor.int()? != dimension as i64;
                let _parent = cursor.int()?;
                partitions = cursor.list()?;
            }
            cursor.skip_reals(if dimension == 0 && minor == 1 { 3 } else { 6 })?;
            let groups = cursor.list()?;
            if dimension > 0 {
                let _bounding_entities = cursor.list()?;
            }
            if partitioned && dimension == 2 {
                content.partitions.add_surface(entity, partitions, !groups.is_empty());
            }
            if let Some(known) = content.groups.get_mut(dimension).filter(|_| !inherits) {
                known.of_entity.insert(entity, groups);
            }
        }
    }
    Ok(())
}

pub(super) fn nodes(cursor: &mut Cursor<'_>, content: &mut Content, minor: u8) -> Result<(), Error> {
    for _ in 0..block_count(cursor, minor)? {
        let Block { dimension, kind: parametric, count, .. } = block(cursor, minor)?;
        // Format 4.1 lists a block's tags before its coordinates.
        let listed = if minor == 1 { count } else { 0 };
        let mut tags = (0..listed).map(|_| cursor.size()).collect::<Result<Vec<_>, _>>()?.into_iter();
        for _ in 0..count {
            let tag = tags.next().map_or_else(|| cursor.tag(false), Ok)?;
            content.add_node(tag, cursor.point()?)?;
            cursor.skip_reals(if parametric == 0 { 0 } else { dimension })?;
        }
    }
    Ok(())
}

pub(super) fn elements(cursor: &mut Cursor<'_>, content: &mut Content, minor: u8) -> Result<(), Error> {
    for _ in 0..block_count(cursor, minor)? {
        let Block { entity, kind, count, .. } = block(cursor, minor)?;
        if matches!(kind, 2 | 3) && count > 0 {
            content.partitions.add_cells_of(entity);
        }
        for _ in 0..count {
            content.add_element(cursor.tag(minor == 1)?, kind, Owner::Entity(entity), || cursor.tag(minor == 1))?;
        }
    }
    Ok(())
}

struct Block {
    dimension: i64,
    entity: i64,
    /// The elements' type, or whether the nodes are parametric.
    kind: i64,
    count: u64,
}

fn block_count(cursor: &mut Cursor<'_>, minor: u8) -> Result<u64, Error> {
    let blocks = cursor.size()?;
    let _total = cursor.size()?;
    if minor == 1 {
        let _least_tag = cursor.size()?;
        let _greatest_tag = cursor.size()?;
    }
    Ok(blocks)
}

fn block(cursor: &mut Cursor<'_>, minor: u8) -> Result<Block, Error> {
    let first = cursor.int()?;
    let second = cursor.int()?;
    let (dimension, entity) = if minor == 1 { (first, second) } else { (second, first) };
    if !(0..=3).contains(&dimension) {
        return Err(cursor.unexpected("a dimension from 0 to 3", &dimension.to_string()));
    }
    Ok(Block { dimension, entity, kind: cursor.int()?, count: cursor.size()? })
}
