//! anim8or
