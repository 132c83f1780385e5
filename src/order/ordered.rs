//! What is to be cut: drawings with their quantities, and the stock to cut them from.

use crate::settings::{Options, StoredSheet};
use std::sync::Arc;

/// Drawings that are cut together. One drawing, cut as it is drawn, is the smallest order.
///
/// ```
/// use dxf2nc::{Copies, Options, Order, Post};
///
/// let mut options = Options::default();
/// options.copies = Copies::Count(2);
///
/// let mut order = Order::new("brackets");
/// order.set_stock([2500.0, 1250.0]);
/// order.add(std::fs::read("samples/brackets.dxf")?, options);
/// let sheets = order.convert(&Post::built_in("linuxcnc")?, &|_| {})?;
/// assert_eq!(sheets.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Order {
    pub(super) name: String,
    pub(super) drawings: Vec<Ordered>,
    /// `None` leaves it to the drawings' options.
    stock: Option<[f64; 2]>,
    /// Where each copy lay when the programs were last written, and which sheets are cut.
    pub(super) stored: Vec<StoredSheet>,
}

/// One drawing of an order.
#[derive(Clone, Debug)]
pub struct Ordered {
    pub dxf: Arc<[u8]>,
    /// Its name, its quantity, how it is read and how it is cut.
    pub options: Options,
}

impl Order {
    /// An order with no drawings yet. Its programs bear its name.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), drawings: Vec::new(), stock: None, stored: Vec::new() }
    }

    /// Adds the bytes of a DXF file. Its options give its name, its `copies`, its edits and how it is read. In how they
    /// are cut, the options of all the drawings must agree.
    pub fn add(&mut self, dxf: impl Into<Arc<[u8]>>, options: Options) {
        self.drawings.push(Ordered { dxf: dxf.into(), options });
    }

    /// Lays the parts out on sheets of this size in X and Y, whatever stock the drawings' options name.
    pub fn set_stock(&mut self, size: [f64; 2]) {
        self.stock = Some(size);
    }

    /// Takes up the sheets of an earlier layout. If those that are cut leave nothing to do, it converts to no job.
    pub(crate) fn set_stored(&mut self, sheets: Vec<StoredSheet>) {
        self.stored = sheets;
    }

    /// A drawing's options, with what the order says for all.
    pub(super) fn options_of(&self, drawing: &Ordered) -> Options {
        let mut options = drawing.options.clone();
        options.stock = self.stock.or(options.stock);
        options
    }
}
