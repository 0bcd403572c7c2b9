//! topmodel
