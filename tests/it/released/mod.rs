//! What each release offered must still be there. More may be added.

mod library_8c60160;
