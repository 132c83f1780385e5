//! The shop's folder, and the one order that is open in it.

use super::draft::{Draft, is_a_free_name};
use super::planning::locked;
use super::session::Session;
use super::shop_folder::{ShopFolder, plain_name};
use super::{machine, recent};
use crate::cli::disk::folder_of;
use crate::cli::inputs::group::{Group, name_of};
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
    /// With a number that no other order has had, by which a page says which one it shows.
    session: Mutex<Option<(u64, Arc<Session>)>>,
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
        Ok(Self { shop, line, session: Some((1, Arc::new(session))).into() })
    }

    pub fn shop(&self) -> &ShopFolder {
        &self.shop
    }

    /// The order that is open, unless the page says that it has `shown` another.
    pub fn session(&self, shown: Option<u64>) -> Result<Arc<Session>> {
        let (number, session) = locked(&self.session).clone().context("no order is open.")?;
        ensure!(
            shown.is_none_or(|shown| shown == number),
            "another window has opened another order, so this one is closed. Go to Orders."
        );
        Ok(session)
    }

    /// The machine and the recent orders. A mistake in the settings is told, and does not hide the orders.
    pub fn first_page(&self) -> Result<Value> {
        let (machine, open) = (machine::to_json(&self.shop), locked(&self.session).clone());
        let draft = open.as_ref().and_then(|(_, session)| session.current_draft().ok());
        let unsaved = draft.filter(|draft| draft.can_undo() && !draft.is_saved());
        Ok(json!({ "shop": {
            "order": open.as_ref().map(|(number, _)| number),
            "unsaved": unsaved.map(|draft| name_of(&draft.group().namesake)),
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
        let mut draft = Draft::new(&self.line, &Group::order(namesake, Vec::new(), &[])?)?;
        // The order is for this metal, whatever becomes the usual one later.
        for flag in ["material", "stock"] {
            draft.put(flag, draft.in_force(flag)?.map(Into::into))?;
        }
        self.switch_to(draft)
    }

    /// Opens one of the recent orders.
    pub fn reopen(&self, id: &str) -> Result<Value> {
        self.switch_to(Draft::new(&self.line, &recent::group(&self.shop, id)?)?)
    }

    fn switch_to(&self, mut draft: Draft) -> Result<Value> {
        // To pick an order, unlike an icon, is no choice of a material that the order's own could overrule.
        if let Some(material) = draft.in_force("material")? {
            draft.confirm("material", &material);
        }
        let next = Session::new(draft, &Written::default());
        let mut open = locked(&self.session);
        let number = open.take().inspect(|(_, last)| last.close()).map_or(1, |(last, _)| last + 1);
        *open = Some((number, Arc::new(next)));
        Ok(json!({ "order": number }))
    }

    /// Cancels any planning, and waits for any save.
    pub fn close(&self) {
        self.session(None).iter().for_each(|session| session.close());
    }
}
