//! Finds a part list's columns by their headings.

/// The headings of each column, in lower case and with only their letters. Of two in one list, the earlier wins.
const FILE: &str = "file filename dxf dxffile dxffilename dxfname drawingfile filepath path datei dateiname fichier archivo \
                    drawing drawingname drawingno drawingnumber dwg zeichnung partname part name partnumber partno teil \
                    teilename bauteil piece pièce pieza item";
const QUANTITY: &str = "quantity qty qtyrequired quantityrequired qtyreq qtyreqd orderqty orderquantity totalqty \
                        totalquantity copies count pcs pieces qnty quant anzahl menge stück stückzahl stk quantité qté \
                        cantidad aantal antal amount nooff off";
const MATERIAL: &str = "material materialname matl mat werkstoff matériau matière materiaal";
const THICKNESS: &str =
    "thickness thicknessmm thk thkmm thick dicke dickemm stärke épaisseur espesor thicknessin thicknessinch";
const TURNS: &str = "turns rotate rotation rotations allowedrotation turn drehung drehen";
const GRAIN: &str = "grain keepgrain graindirection walzrichtung";
const PRIORITY: &str = "priority prio priorität priorité prioridad";
/// What longer headings for the material and the thickness hold, and what tells that one is of something else.
const IN_MATERIAL: &str = "material werkstoff grade alloy metal";
const IN_THICKNESS: &str = "thick dicke stärke gauge";
const OTHER_FACTS: &str = "cost price weight mass supplier cert preis gewicht";

/// The cells of one row, and its number as the spreadsheet shows it.
pub struct ListRow {
    pub number: usize,
    pub cells: Vec<String>,
    /// A quote that is not closed has made one cell of the rows that follow.
    pub is_torn: bool,
}

/// The number of each column.
pub struct Columns {
    pub file: usize,
    pub quantity: usize,
    pub material: Option<usize>,
    pub thickness: Option<usize>,
    pub turns: Option<usize>,
    pub grain: Option<usize>,
    pub priority: Option<usize>,
    /// How many there are in all.
    pub count: usize,
}

impl Columns {
    /// `None` unless the row is the headings. The error says what is unclear about them.
    pub fn of(row: &ListRow) -> Option<Result<Self, String>> {
        let letters = |cell: &String| cell.to_lowercase().chars().filter(|sign| sign.is_alphabetic()).collect();
        let headings: Vec<String> = row.cells.iter().map(letters).collect();
        let find = |known: &str| known.split_whitespace().find_map(|word| headings.iter().position(|own| own == word));
        // A heading such as "Plate thickness" must not be passed over, since its rows would share a sheet.
        let holding = |words: &str, but: &str| {
            let holds = |heading: &str, words: &str| words.split_whitespace().any(|word| heading.contains(word));
            headings.iter().position(|own| holds(own, words) && !holds(own, but) && !holds(own, OTHER_FACTS))
        };
        let columns = Self {
            file: find(FILE)?,
            quantity: find(QUANTITY)?,
            material: find(MATERIAL).or_else(|| holding(IN_MATERIAL, IN_THICKNESS)),
            thickness: find(THICKNESS).or_else(|| holding(IN_THICKNESS, "")),
            turns: find(TURNS).or_else(|| holding("rotat", "no")),
            grain: find(GRAIN).or_else(|| holding("grain", "")),
            priority: find(PRIORITY),
            count: headings.len(),
        };
        let is_a_quantity =
            |heading: &&String| QUANTITY.split_whitespace().any(|word| word == *heading && word != "amount");
        let is_twice = |column: usize| headings.iter().filter(|&other| *other == headings[column]).count() > 1;
        let used =
            [columns.material, columns.thickness, columns.turns, columns.grain, columns.priority, Some(columns.file)];
        let unclear = if headings.iter().filter(is_a_quantity).count() > 1 {
            Some("the quantity")
        } else {
            used.into_iter().flatten().find(|&column| is_twice(column)).map(|column| row.cells[column].as_str())
        };
        Some(match unclear {
            Some(what) => Err(format!("row {} has two columns for {what}. Give one another heading.", row.number)),
            None => Ok(columns),
        })
    }
}
