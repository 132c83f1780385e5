//! The shop's folder, and the one order that is open in it.

use super::draft::{Draft, is_a_free_name};
use super::planning::locked;
use super::session::Session;
use super::shop_folder::{ShopFolder, plain_name};
use super::{machine, recent};
use crate::cli::disk::folder_of;
use crate::cli::inputs::group::Group;
use crate::cli::line::CommandLine;
use crate::cli::outputs::write::Written;
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::{Arc, Mutex};

pub struct Workbench {
    shop: ShopFolder,
    /// The flags for each order that is opened on the page.
    line: CommandLine,
    session: Mutex<Option<Arc<Session>>>,
}

impl Workbench {
    /// In the working folder, unless settings are named.
    pub fn with_no_order(line: &CommandLine) -> Self {
        Self { shop: ShopFolder::new(line, Path::new(".")), line: line.clone(), session: None.into() }
    }

    /// `dropped` is what a drop has just written. What was typed for this order holds for no other.
    pub fn with_order(line: &CommandLine, group: &Group, dropped: &Written) -> Result<Self> {
        let session = Session::new(Draft::new(&group.with_list(line), group)?, dropped);
        let mut line = line.clone();
        line.typed.given.retain(|given| given.flag.name == "config");
        let shop = ShopFolder::new(&line, folder_of(&group.namesake));
        Ok(Self { shop, line, session: Some(Arc::new(session)).into() })
    }

    pub fn shop(&self) -> &ShopFolder {
        &self.shop
    }

    /// The order that is open.
    pub fn session(&self) -> Result<Arc<Session>> {
        locked(&self.session).clone().context("no order is open.")
    }

    /// The machine and the recent orders. A mistake in the settings is told, and does not hide the orders.
    pub fn first_page(&self) -> Result<Value> {
        let machine = machine::to_json(&self.shop);
        Ok(json!({ "shop": {
            "has_order": self.session().is_ok(),
            "recent": recent::orders(&self.shop),
            "failure": machine.as_ref().err().map(|error| format!("{error:#}")),
            "machine": machine.ok(),
        }}))
    }

    /// Opens a new order, which has no file until it is saved.
    pub fn begin(&self, name: &str) -> Result<Value> {
        let name = name.trim();
        ensure!(!name.is_empty(), "give the order a name. Its programs will bear that name.");
        let namesake = self.shop.folder.join(format!("{}.dxf", plain_name(name)?));
        ensure!(is_a_free_name(&namesake), "there is an order or a drawing named {name} already. Give another name.");
        self.switch_to(&Group::order(namesake, Vec::new(), &[])?)
    }

    /// Opens one of the recent orders.
    pub fn reopen(&self, id: &str) -> Result<Value> {
        self.switch_to(&recent::group(&self.shop, id)?)
    }

    fn switch_to(&self, group: &Group) -> Result<Value> {
        let next = Session::new(Draft::new(&self.line, group)?, &Written::default());
        let last = locked(&self.session).replace(Arc::new(next));
        last.inspect(|session| session.close());
        Ok(json!({}))
    }

    /// Cancels any planning, and waits for any save.
    pub fn close(&self) {
        self.session().iter().for_each(|session| session.close());
    }
}
