//! Which blocks an update rewrites.

#[cfg(feature = "async")]
use crate::ImageAsync;
use crate::geometry::address_of;
use crate::{Block, Image, PAGE_SIZE};

/// A set of blocks to erase and program.
///
/// An update trusts that every other block already holds the image. If the chip's contents are not
/// known for certain, as after an update that failed, get the plan from
/// [`Isp::plan`](crate::Isp::plan) or use [`ALL`](Self::ALL).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plan([u32; Block::COUNT / 32]);

impl Plan {
    /// No block.
    pub const NONE: Self = Self([0; Block::COUNT / 32]);

    /// Every block.
    pub const ALL: Self = Self([u32::MAX; Block::COUNT / 32]);

    /// Adds `block`, and returns whether it is new to the plan.
    pub fn insert(&mut self, block: Block) -> bool {
        let bit = 1 << (block.index() % 32);
        let word = self.0.get_mut(block.index() / 32);
        word.is_some_and(|word| core::mem::replace(word, *word | bit) & bit == 0)
    }

    pub(crate) fn remove(&mut self, block: Block) {
        if let Some(word) = self.0.get_mut(block.index() / 32) {
            *word &= !(1 << (block.index() % 32));
        }
    }

    /// Whether `block` is in the plan.
    #[must_use]
    pub fn contains(&self, block: Block) -> bool {
        let word = self.0.get(block.index() / 32);
        word.is_some_and(|word| word >> (block.index() % 32) & 1 == 1)
    }

    /// The blocks, from address 0 up.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = Block> + Clone {
        Block::all().filter(|&block| self.contains(block))
    }

    /// How many blocks there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.blocks().count()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(
        keep_self,
        feature = "async",
        idents(Image, between(fn)),
        r#"cfg_attr(docsrs, doc(cfg(feature = "async")))"#
    )
)]
impl Plan {
    /// The blocks in which two images differ.
    ///
    /// # Errors
    ///
    /// A page of either image cannot be read.
    pub async fn between<E>(
        old: &mut impl Image<Error = E>,
        new: &mut impl Image<Error = E>,
    ) -> Result<Self, E> {
        let mut plan = Self::NONE;
        let (mut old_page, mut new_page) = ([0; PAGE_SIZE], [0; PAGE_SIZE]);
        for page in 0..=u8::MAX {
            Image::read_page(old, page, &mut old_page).await?;
            Image::read_page(new, page, &mut new_page).await?;
            if old_page != new_page {
                plan.insert(Block::containing(address_of(page, 0)));
            }
        }
        Ok(plan)
    }
}

impl Extend<Block> for Plan {
    fn extend<T: IntoIterator<Item = Block>>(&mut self, blocks: T) {
        for block in blocks {
            self.insert(block);
        }
    }
}

impl FromIterator<Block> for Plan {
    fn from_iter<T: IntoIterator<Item = Block>>(blocks: T) -> Self {
        let mut plan = Self::NONE;
        plan.extend(blocks);
        plan
    }
}
