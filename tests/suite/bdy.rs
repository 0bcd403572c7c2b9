//! bdy
