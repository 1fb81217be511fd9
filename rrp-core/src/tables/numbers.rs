//! Lists of numbers, each as narrow as it can be.

use crate::collections::PushAll;
use rrp_tables::{self as runtime};

/// The owned twin of the runtime's `Numbers`.
#[derive(Clone)]
pub struct Numbers {
    pub bytes: Vec<u8>,
    pub width: u8,
}

pub type Lists = runtime::Lists<Numbers>;

impl Numbers {
    pub fn new(values: &[u32]) -> Numbers {
        let width = match values.iter().max() {
            None | Some(0..=0xff) => 1,
            Some(0x100..=0xffff) => 2,
            Some(_) => 4,
        };
        let mut bytes = vec![0; values.len() * width];
        let (room, mut at): (&mut [u8], usize) = (&mut bytes, 0);
        while at < room.len() {
            room[at] = (values[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        bytes.push_all([0; runtime::Numbers::PADDING]);
        Numbers { bytes, width: width as u8 }
    }

    pub(super) fn of(values: impl Iterator<Item = u32>) -> Numbers {
        Numbers::new(&Vec::from_iter(values))
    }

    pub(super) fn view(&'static self) -> runtime::Numbers {
        runtime::Numbers { bytes: &self.bytes, width: self.width }
    }
}

impl Default for Numbers {
    fn default() -> Numbers {
        Numbers::new(&[])
    }
}

pub(super) fn lists(lists: &[Vec<u32>]) -> Lists {
    let mut starts = vec![0];
    for list in lists {
        starts.push(starts[starts.len() - 1] + list.len() as u32);
    }
    Lists { starts: Numbers::new(&starts), entries: Numbers::new(&lists.concat()) }
}
