//! Why something that is drawn is not cut.

/// An entity that was never meant for cutting. The summary lists them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NotForCutting {
    CentreMark,
    Dashed,
    ConstructionLine,
    Dimension,
    Hatch,
    Invisible,
    Leader,
    PaperSpace,
    Picture,
    Point,
    Text,
    Viewport,
}

impl NotForCutting {
    /// What the summary calls one.
    pub fn noun(self) -> &'static str {
        match self {
            Self::CentreMark => "centre mark",
            Self::Dashed => "centre or dashed line",
            Self::ConstructionLine => "construction line",
            Self::Dimension => "dimension",
            Self::Hatch => "hatch",
            Self::Invisible => "invisible entity",
            Self::Leader => "leader",
            Self::PaperSpace => "paper space entity",
            Self::Picture => "picture",
            Self::Point => "point",
            Self::Text => "text",
            Self::Viewport => "viewport",
        }
    }
}

/// Why a whole layer is skipped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LayerSkip {
    SkipFlag,
    NotChosen,
    Frozen,
    Off,
    NeverPlotted,
    SkipColour,
    Operation,
    NotPlotted,
    Bend,
    Feature,
    Centre,
    Dimension,
    Notes,
    Construction,
    Border,
}

impl LayerSkip {
    /// Whether the blocks inserted on the layer go with it, whatever their own layers.
    pub fn hides_blocks(self) -> bool {
        matches!(self, Self::SkipFlag | Self::Frozen)
    }

    /// Whether it is inferred from the layer's name or its plot setting, and so may be wrong.
    pub fn is_inferred(self) -> bool {
        use LayerSkip::*;
        matches!(self, NotPlotted | Bend | Feature | Centre | Dimension | Notes | Construction | Border)
    }

    /// The words that end "3 entities on layer ...".
    pub fn words(self) -> &'static str {
        match self {
            Self::SkipFlag => "left out by --skip-layer",
            Self::NotChosen => "left out by --layer",
            Self::Frozen => "frozen",
            Self::Off => "switched off",
            Self::NeverPlotted => "never plotted",
            Self::SkipColour => "left out by --skip-colour",
            Self::Operation => "left out by an operation",
            Self::NotPlotted => "set not to plot",
            Self::Bend => "bend lines",
            Self::Feature => "formed features",
            Self::Centre => "centre lines",
            Self::Dimension => "dimensions",
            Self::Notes => "notes",
            Self::Construction => "construction lines",
            Self::Border => "a border or title",
        }
    }
}
