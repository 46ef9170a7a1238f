//! Type constraints that are plain structures, for grammars that have no goals.
//!
//! A leaf of such a type stands for its whole template, which is loaded only when something looks inside.

use super::Signature;
use crate::data::{Numbers, Sections, join_sections};
use crate::store::{Cell, Cells, Image, Ref, TypeId};
use std::sync::OnceLock;

/// The most general satisfier of a type with features, as an image whose first cell is the root's own.
#[derive(Clone, Copy)]
pub struct Template<'a> {
    /// The type under which it is kept. Types that add nothing to a supertype share that one's.
    pub keeper: TypeId,
    header: Cell,
    cells: &'a Numbers,
}

impl Cells for Template<'_> {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        if address == Ref::at(0) { self.header } else { Cell(self.cells.at(address.index())) }
    }
}

impl Template<'_> {
    /// The cells after the first.
    #[inline]
    pub fn body(&self) -> impl ExactSizeIterator<Item = Cell> {
        self.cells.slice(1..self.cells.len()).map(Cell)
    }
}

impl Signature {
    /// This signature with room for a template for each type. Until a type has one, whatever needs it fails.
    #[must_use]
    pub fn with_templates(self) -> Self {
        Self { templates: vec![OnceLock::new(); self.types.len()], ..self }
    }

    /// A type's template, if it has one yet.
    #[inline]
    pub fn template(&self, ty: TypeId) -> Option<Template<'_>> {
        let keeper = TypeId(self.templates.get(ty.index())?.get()?.at(0));
        Some(Template { keeper, header: self.shapes[ty.index()].header, cells: self.templates[keeper.index()].get()? })
    }

    /// Gives a type its template. The stored form has the keeper in place of the first cell.
    pub fn define_template(&self, ty: TypeId, image: &Image) {
        let body = image.cells[1..].iter().copied();
        let same =
            self[ty].parents.iter().filter_map(|&parent| self.template(parent)).find(|it| it.body().eq(body.clone()));
        let own = || std::iter::once(ty.0).chain(body.map(|cell| cell.0)).collect();
        _ = self.templates[ty.index()].set(same.map_or_else(own, |same| [same.keeper.0].into_iter().collect()));
    }

    pub(crate) fn templates_to_bytes(&self) -> Vec<u8> {
        join_sections(&self.templates.iter().map(|own| own.get().map_or(&[][..], Numbers::bytes)).collect::<Vec<_>>())
    }

    pub(crate) fn with_static_templates(self, bytes: &'static [u8]) -> Self {
        let mut from = Sections(bytes);
        let template = |_| Some(from.numbers()).filter(|cells| cells.len() > 0).map(OnceLock::from).unwrap_or_default();
        Self { templates: (0..if bytes.is_empty() { 0 } else { self.types.len() }).map(template).collect(), ..self }
    }
}
