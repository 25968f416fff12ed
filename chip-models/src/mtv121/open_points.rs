//! The points on which the datasheet is silent.

use crate::readings::{open_points, readings};

open_points! {
    /// One reading of each point on which the MTV121's datasheet is silent.
    ///
    /// Code that must work on the real chip should pass under [`all`](Self::all) of them.
    pub struct OpenPoints {
        /// How row 15 is reached.
        control_plane: ControlPlane = ControlPlane::ALL,
        /// How column 30 is reached.
        row_control_plane: RowControlPlane = RowControlPlane::ALL,
        /// Whether RAMCLR and WENCLR clear themselves.
        clear_bits: ClearBits = ClearBits::ALL,
        /// What RAMCLR clears.
        ram_clear: RamClear = RamClear::ALL,
        /// Whether colour glyphs get borders and shadows.
        color_edges: ColorEdges = ColorEdges::ALL,
        /// Whether BLANK drives an FBKG that would otherwise float.
        idle_blank: IdleBlank = IdleBlank::ALL,
    }
}

readings! {
    /// The plane that holds row 15. A write to it through another plane does nothing.
    pub enum ControlPlane {
        /// Row byte 0xAF.
        Attribute,
        /// Row byte 0x8F.
        Address,
        /// Either row byte.
        Both,
    }

    /// The planes that hold the row control registers.
    pub enum RowControlPlane {
        /// Column 30 of the attribute plane is a dummy.
        AddressOnly,
        /// Column 30 is the same register in both planes.
        Mirrored,
        /// Column 30 of the address plane is a dummy.
        AttributeOnly,
    }

    /// What RAMCLR and WENCLR do once set.
    pub enum ClearBits {
        /// They act once and return to 0.
        SelfClearing,
        /// They stay set, and undo each later write until the host clears them.
        Held,
    }

    /// What RAMCLR clears. It never clears a character's R, G and B bits.
    pub enum RamClear {
        /// Character codes, backgrounds and blinking.
        Cells,
        /// Those and the row control registers, which share the address plane.
        CellsAndRowControl,
        /// As `Cells`, less BGG, which the datasheet's list leaves out.
        CellsExceptBackgroundGreen,
    }

    /// What BSEN does to the 16 colour glyphs.
    pub enum ColorEdges {
        /// They are edged like the others.
        Drawn,
        /// Nothing.
        Omitted,
    }

    /// What BLANK does while the display is off and TRIC is clear.
    pub enum IdleBlank {
        /// It forces FBKG high.
        Drives,
        /// Nothing: FBKG floats.
        Floats,
    }
}
