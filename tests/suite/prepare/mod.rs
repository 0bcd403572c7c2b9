//! Baking colours, simplifying and standing up.
