//! Gives the shared library its versioned name, which cargo does not.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    if std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libore.{major}.dylib");
    } else {
        // With `nodelete`, a `dlclose` cannot pull the code from under a running job.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libore.so.{major},-z,nodelete");
    }
}
