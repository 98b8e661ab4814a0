//! Pixel storage modes, transfer modes, maps and zoom (3.6.1 to 3.6.3).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use std::sync::Arc;

use crate::gl::prelude::{
    ClientPtr, Context, Error, GLenum, GLsizei, Name, Params, Payload, Result, Token, Value, ensure, gl, tokens,
};
use image::{PixelMap, PixelMaps, PixelStore, Transfer, TransferModes};
use render::pipeline::Scalar;

/// The state of `CLIENT_PIXEL_STORE_BIT`, apart from the buffer bindings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PixelStores {
    pub pack: PixelStore,
    pub unpack: PixelStore,
}

/// Where one storage mode is kept.
enum StoreMode<'a> {
    Flag(&'a mut bool),
    Count(&'a mut usize),
    Alignment(&'a mut usize),
}

impl PixelStores {
    fn mode(&mut self, pname: GLenum) -> Option<StoreMode<'_>> {
        use StoreMode::{Alignment, Count, Flag};
        let Self { pack, unpack } = self;
        Some(match pname {
            gl::PACK_SWAP_BYTES => Flag(&mut pack.swap_bytes),
            gl::PACK_LSB_FIRST => Flag(&mut pack.lsb_first),
            gl::PACK_ROW_LENGTH => Count(&mut pack.row_length),
            gl::PACK_SKIP_ROWS => Count(&mut pack.skip_rows),
            gl::PACK_SKIP_PIXELS => Count(&mut pack.skip_pixels),
            gl::PACK_ALIGNMENT => Alignment(&mut pack.alignment),
            gl::PACK_IMAGE_HEIGHT => Count(&mut pack.image_height),
            gl::PACK_SKIP_IMAGES => Count(&mut pack.skip_images),
            gl::UNPACK_SWAP_BYTES => Flag(&mut unpack.swap_bytes),
            gl::UNPACK_LSB_FIRST => Flag(&mut unpack.lsb_first),
            gl::UNPACK_ROW_LENGTH => Count(&mut unpack.row_length),
            gl::UNPACK_SKIP_ROWS => Count(&mut unpack.skip_rows),
            gl::UNPACK_SKIP_PIXELS => Count(&mut unpack.skip_pixels),
            gl::UNPACK_ALIGNMENT => Alignment(&mut unpack.alignment),
            gl::UNPACK_IMAGE_HEIGHT => Count(&mut unpack.image_height),
            gl::UNPACK_SKIP_IMAGES => Count(&mut unpack.skip_images),
            _ => return None,
        })
    }
}

/// Where one transfer mode is kept.
enum TransferMode<'a> {
    Flag(&'a mut bool),
    Int(&'a mut i32),
    Float(&'a mut f32),
}

fn transfer_mode(modes: &mut TransferModes, pname: GLenum) -> Option<TransferMode<'_>> {
    use TransferMode::{Flag, Float, Int};
    Some(match pname {
        gl::MAP_COLOR => Flag(&mut modes.map_color),
        gl::MAP_STENCIL => Flag(&mut modes.map_stencil),
        gl::INDEX_SHIFT => Int(&mut modes.index_shift),
        gl::INDEX_OFFSET => Int(&mut modes.index_offset),
        gl::RED_SCALE => Float(&mut modes.scale[0]),
        gl::GREEN_SCALE => Float(&mut modes.scale[1]),
        gl::BLUE_SCALE => Float(&mut modes.scale[2]),
        gl::ALPHA_SCALE => Float(&mut modes.scale[3]),
        gl::DEPTH_SCALE => Float(&mut modes.depth_scale),
        gl::RED_BIAS => Float(&mut modes.bias[0]),
        gl::GREEN_BIAS => Float(&mut modes.bias[1]),
        gl::BLUE_BIAS => Float(&mut modes.bias[2]),
        gl::ALPHA_BIAS => Float(&mut modes.bias[3]),
        gl::DEPTH_BIAS => Float(&mut modes.depth_bias),
        _ => return None,
    })
}

tokens!(PixelMap {
    PIXEL_MAP_I_TO_I => IToI,
    PIXEL_MAP_S_TO_S => SToS,
    PIXEL_MAP_I_TO_R => IToR,
    PIXEL_MAP_I_TO_G => IToG,
    PIXEL_MAP_I_TO_B => IToB,
    PIXEL_MAP_I_TO_A => IToA,
    PIXEL_MAP_R_TO_R => RToR,
    PIXEL_MAP_G_TO_G => GToG,
    PIXEL_MAP_B_TO_B => BToB,
    PIXEL_MAP_A_TO_A => AToA,
});

/// The integer that stands for 1 in an entry of a map.
fn unit_entry(map: PixelMap, element: Scalar) -> f64 {
    match element {
        _ if map.gives_index() => 1.0,
        Scalar::U16 => u16::MAX.into(),
        _ => u32::MAX.into(),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PixelMode {
    transfer: TransferModes,
    pub(super) zoom: [f32; 2],
    /// `None` until a map is set. A read shares them while it lends the context to a pixel buffer.
    pub(super) maps: Option<Arc<PixelMaps>>,
}

impl Default for PixelMode {
    fn default() -> Self {
        Self { transfer: TransferModes::default(), zoom: [1.0; 2], maps: None }
    }
}

impl PixelMode {
    pub(super) fn transfer(&self) -> Transfer<'_> {
        Transfer { modes: self.transfer, maps: self.maps.as_deref().unwrap_or(Transfer::NONE.maps), srgb: false }
    }
}

/// The state of `PIXEL_MODE_BIT`, which leaves out the maps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SavedPixelMode {
    transfer: TransferModes,
    zoom: [f32; 2],
    read_buffer: GLenum,
}

impl Context {
    #[gl("PixelStore{i,f}", unlisted)]
    pub(crate) fn set_pixel_store(&mut self, pname: GLenum, param: Params) -> Result {
        let value = param.int();
        match self.pixel_store.mode(pname).ok_or_else(|| Error::bad_enum("pname", pname))? {
            StoreMode::Flag(flag) => *flag = param.boolean(),
            StoreMode::Count(count) => {
                ensure!(value >= 0, INVALID_VALUE, "{} is {value}, but must not be negative", Name(pname));
                *count = value as usize;
            }
            StoreMode::Alignment(alignment) => {
                ensure!(
                    matches!(value, 1 | 2 | 4 | 8),
                    INVALID_VALUE,
                    "alignment is {value}, but must be 1, 2, 4 or 8"
                );
                *alignment = value as usize;
            }
        }
        Ok(())
    }

    #[gl("PixelTransfer{i,f}")]
    pub(crate) fn pixel_transfer(&mut self, pname: GLenum, param: Params) -> Result {
        match transfer_mode(&mut self.pixel_mode.transfer, pname).ok_or_else(|| Error::bad_enum("pname", pname))? {
            TransferMode::Flag(flag) => *flag = param.boolean(),
            TransferMode::Int(int) => *int = param.int(),
            TransferMode::Float(float) => *float = param.float(),
        }
        Ok(())
    }

    #[gl("PixelZoom")]
    pub(crate) fn pixel_zoom(&mut self, zoom: [f32; 2]) {
        self.pixel_mode.zoom = zoom;
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("PixelMap{f,ui,us}v", copy = copy_pixel_map(size, element))]
    pub(crate) unsafe fn pixel_map(
        &mut self,
        map: GLenum,
        size: GLsizei,
        values: Payload<'_>,
        element: Scalar,
    ) -> Result {
        let map: PixelMap = self.parse("map", map)?;
        let len = size as usize;
        let most = self.limits.pixel_map_size;
        ensure!((1..=most).contains(&len), INVALID_VALUE, "mapsize is {size}, but must be 1 to {most}");
        ensure!(len.is_power_of_two() || !map.takes_index(), INVALID_VALUE, "mapsize {size} is not a power of two");
        // SAFETY: the caller's promise.
        let Some(bytes) = unsafe { self.bytes_to_unpack(values, len * element.bytes(), element.bytes()) }? else {
            return Ok(());
        };
        let integer = |value: u32| (f64::from(value) / unit_entry(map, element)) as f32;
        let mut entries = Vec::new();
        entries.try_reserve_exact(len)?;
        entries.extend(bytes.chunks_exact(element.bytes()).map(|entry| match element {
            Scalar::U16 => integer(bytemuck::pod_read_unaligned::<u16>(entry).into()),
            Scalar::U32 => integer(bytemuck::pod_read_unaligned(entry)),
            _ => bytemuck::pod_read_unaligned(entry),
        }));
        Arc::make_mut(self.pixel_mode.maps.get_or_insert_default()).set(map, entries);
        Ok(())
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    pub(crate) unsafe fn copy_pixel_map(
        &mut self,
        size: GLsizei,
        element: Scalar,
        values: ClientPtr,
    ) -> Result<Option<Vec<u8>>> {
        if size as usize > self.limits.pixel_map_size {
            return Ok(None);
        }
        // SAFETY: the caller's promise.
        unsafe { self.copy_bytes(size * element.bytes() as GLsizei, values) }
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("GetPixelMap{f,ui,us}v")]
    pub(crate) unsafe fn get_pixel_map(&mut self, map: GLenum, values: ClientPtr, element: Scalar) -> Result {
        let map: PixelMap = self.parse("map", map)?;
        let mode = self.pixel_mode.clone();
        let entries = mode.transfer().maps.get(map);
        let write = |bytes: &mut [u8]| {
            for (value, &entry) in bytes.chunks_exact_mut(element.bytes()).zip(entries) {
                let integer = libm::round(f64::from(entry) * unit_entry(map, element));
                match element {
                    Scalar::U16 => value.copy_from_slice(&(integer as u16).to_ne_bytes()),
                    Scalar::U32 => value.copy_from_slice(&(integer as u32).to_ne_bytes()),
                    _ => value.copy_from_slice(&entry.to_ne_bytes()),
                }
            }
        };
        // SAFETY: the caller's promise.
        unsafe { self.pack_bytes(values, entries.len() * element.bytes(), element.bytes(), write) }
    }

    pub(super) fn transfer(&self) -> Transfer<'_> {
        self.pixel_mode.transfer()
    }

    #[gl(get, rows_in(mode, transfer_mode))]
    pub(crate) fn pixel_state(&self, pname: GLenum) -> Option<Value> {
        if let Some(mode) = { self.pixel_store }.mode(pname) {
            return Some(match mode {
                StoreMode::Flag(flag) => Value::boolean(*flag),
                StoreMode::Count(count) | StoreMode::Alignment(count) => Value::int(*count),
            });
        }
        // OpenGL ES 1.1 knows `ALPHA_SCALE`, but only in the texture environment.
        if let Some(mode) = transfer_mode(&mut { self.pixel_mode.transfer }, pname).filter(|_| !self.is_es()) {
            return Some(match mode {
                TransferMode::Flag(flag) => Value::boolean(*flag),
                TransferMode::Int(int) => Value::int(*int),
                TransferMode::Float(float) => Value::float(*float),
            });
        }
        Some(match pname {
            gl::ZOOM_X => Value::float(self.pixel_mode.zoom[0]),
            gl::ZOOM_Y => Value::float(self.pixel_mode.zoom[1]),
            gl::PIXEL_MAP_I_TO_I_SIZE..=gl::PIXEL_MAP_A_TO_A_SIZE => {
                let map = PixelMap::from_token(pname - gl::PIXEL_MAP_I_TO_I_SIZE + gl::PIXEL_MAP_I_TO_I)?;
                Value::int(self.transfer().maps.get(map).len())
            }
            _ => return None,
        })
    }

    pub(crate) fn save_pixel_mode(&self) -> SavedPixelMode {
        let PixelMode { transfer, zoom, .. } = self.pixel_mode;
        SavedPixelMode { transfer, zoom, read_buffer: self.selected_read_buffer() }
    }

    pub(crate) fn restore_pixel_mode(&mut self, saved: SavedPixelMode) {
        (self.pixel_mode.transfer, self.pixel_mode.zoom) = (saved.transfer, saved.zoom);
        // The buffer stays as it is if the framebuffer that is bound now has none of that name.
        let _ = self.read_buffer(None, saved.read_buffer);
    }
}
