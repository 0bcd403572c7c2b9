//! eb_model
