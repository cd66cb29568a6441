// rustc -O --edition 2021 --crate-type cdylib plugin.rs -o splitmix.so
// rngaudit test plugin:splitmix.so --seed 1
use std::os::raw::{c_int, c_void};

struct SplitMix(u64);

impl SplitMix {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e3779b97f4a7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58476d1ce4e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d049bb133111eb);
        z ^ (z >> 31)
    }
}

/// `rngaudit_plugin` of rngaudit/plugin.h, version 1.
#[repr(C)]
pub struct Plugin {
    version: u32,
    value_type: u32,
    min: u64,
    max: u64,
    default_seed: u64,
    seed_bits: u32,
    create: extern "C" fn(u64) -> *mut c_void,
    fill: unsafe extern "C" fn(*mut c_void, *mut u64, usize) -> c_int,
    destroy: unsafe extern "C" fn(*mut c_void),
}

extern "C" fn create(seed: u64) -> *mut c_void {
    Box::into_raw(Box::new(SplitMix(seed))).cast()
}

unsafe extern "C" fn fill(state: *mut c_void, values: *mut u64, count: usize) -> c_int {
    let generator = &mut *state.cast::<SplitMix>();
    std::slice::from_raw_parts_mut(values, count).fill_with(|| generator.next());
    0
}

unsafe extern "C" fn destroy(state: *mut c_void) {
    drop(Box::from_raw(state.cast::<SplitMix>()));
}

#[no_mangle]
pub extern "C" fn rngaudit_get_plugin() -> &'static Plugin {
    &Plugin {
        version: 1,
        value_type: 0,
        min: 0,
        max: u64::MAX,
        default_seed: 1,
        seed_bits: 64,
        create,
        fill,
        destroy,
    }
}
