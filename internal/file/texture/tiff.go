package texture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/image/tiff/lzw"

	"github.com/hewn3d/hewn/internal/input"
)

// The tags of TIFF 6.0, GeoTIFF and GDAL that bear on heights.
const (
	tagWidth        = 256
	tagHeight       = 257
	tagBits         = 258
	tagCompression  = 259
	tagStripOffsets = 273
	tagBands        = 277
	tagStripRows    = 278
	tagStripSizes   = 279
	tagPlanar       = 284
	tagPredictor    = 317
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileSizes    = 325
	tagSampleFormat = 339
	tagPixelScale   = 33550
	tagTiePoints    = 33922
	tagGeoKeys      = 34735
	tagNoData       = 42113
)

// The formats of samples.
const (
	unsignedSamples = 1
	signedSamples   = 2
	floatSamples    = 3
)

// directory describes the first image of a TIFF or BigTIFF. It serves for the samples that are no
// shades of grey, which golang.org/x/image/tiff does not read.
type directory struct {
	bigEndian bool
	fields    map[int]tiffField
}

type tiffField struct {
	size, format int // of a value
	data         []byte
}

// fieldTypes lists the types of fields that are read: bytes, text, short, long, double and BigTIFF's long.
var fieldTypes = map[uint64]tiffField{1: {size: 1}, 2: {size: 1}, 3: {size: 2}, 4: {size: 4}, 12: {size: 8, format: floatSamples}, 16: {size: 8}}

// section returns a part of data, or nil if it is not all there.
func section(data []byte, offset, size uint64) []byte {
	if offset > uint64(len(data)) || size > uint64(len(data))-offset {
		return nil
	}
	return data[offset : offset+size]
}

// readDirectory returns nil if data is no TIFF. Fields that are damaged are left out.
func readDirectory(data []byte) *directory {
	d := &directory{bigEndian: bytes.HasPrefix(data, []byte("MM")), fields: map[int]tiffField{}}
	word, countSize := uint64(4), uint64(2)
	switch string(section(data, 0, 4)) {
	case "II*\x00", "MM\x00*":
	case "II+\x00", "MM\x00+":
		word, countSize = 8, 8
	default:
		return nil
	}
	start := d.unsigned(section(data, word, word))
	entrySize := 4 + 2*word
	entries := section(data, start+countSize, entrySize*min(d.unsigned(section(data, start, countSize)), math.MaxUint16))
	for ; len(entries) > 0; entries = entries[entrySize:] {
		f, known := fieldTypes[d.unsigned(entries[2:4])]
		size := uint64(f.size) * min(d.unsigned(entries[4:4+word]), math.MaxUint32)
		if value := entries[4+word : entrySize]; size <= word {
			f.data = value[:size]
		} else {
			f.data = section(data, d.unsigned(value), size)
		}
		if known {
			d.fields[int(d.unsigned(entries[:2]))] = f
		}
	}
	return d
}

func (d *directory) unsigned(data []byte) (value uint64) {
	if d.bigEndian {
		var padded [8]byte
		copy(padded[8-len(data):], data)
		return binary.BigEndian.Uint64(padded[:])
	}
	for i, b := range data {
		value |= uint64(b) << (8 * i)
	}
	return value
}

// number interprets the low size bytes of bits.
func number(bits uint64, size, format int) float64 {
	spare := 64 - 8*size
	switch {
	case format == signedSamples:
		return float64(int64(bits) << spare >> spare)
	case format != floatSamples:
		return float64(bits << spare >> spare)
	case size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// at returns value i of a field, or 0.
func (d *directory) at(tag, i int) float64 {
	f := d.fields[tag]
	return number(d.unsigned(section(f.data, uint64(i*f.size), uint64(f.size))), f.size, f.format)
}

// whole returns a field that is a positive whole number, or the default.
func (d *directory) whole(tag, otherwise int) int {
	if value := d.at(tag, 0); value >= 1 {
		return int(min(value, math.MaxInt32))
	}
	return otherwise
}

// firstBand returns the samples of the first band, row after row from the top.
func (d *directory) firstBand(file *input.File, width, height int) ([]float64, error) {
	const byBand, byDifferences, byBytePlanes = 2, 2, 3
	bits, format, predictor := d.whole(tagBits, 1), d.whole(tagSampleFormat, unsignedSamples), d.whole(tagPredictor, 1)
	if bits != 32 && bits != 64 && (format == floatSamples || bits != 8 && bits != 16) || format > floatSamples || predictor > byBytePlanes {
		return nil, fmt.Errorf("TIFF samples of %d bits in format %d with predictor %d are not read; save them as 32-bit floats", bits, format, predictor)
	}
	size, bands := bits/8, min(d.whole(tagBands, 1), math.MaxUint16)
	if d.whole(tagPlanar, 1) == byBand {
		bands = 1
	}
	columns, rows := d.whole(tagTileWidth, width), d.whole(tagTileHeight, min(height, d.whole(tagStripRows, height)))
	offsets, sizes := tagStripOffsets, tagStripSizes
	if d.whole(tagTileWidth, 0) > 0 {
		offsets, sizes = tagTileOffsets, tagTileSizes
	}
	across := (width + columns - 1) / columns
	rowSize := int64(columns) * int64(bands*size)
	if err := file.Reserve(int64(min(float64(rowSize)*float64(across)*float64(height), 1<<62))); err != nil {
		return nil, err
	}
	samples, row := make([]float64, width*height), make([]byte, rowSize)
	for tile := range across * ((height + rows - 1) / rows) {
		left, top := tile%across*columns, tile/across*rows
		source, err := d.unpack(section(file.Data, uint64(d.at(offsets, tile)), uint64(d.at(sizes, tile))))
		for y := top; err == nil && y < min(top+rows, height); y++ {
			if _, err := io.ReadFull(source, row); err != nil {
				return nil, errDamagedTIFF
			}
			for i := bands; predictor == byBytePlanes && i < len(row); i++ {
				row[i] += row[i-bands]
			}
			var value uint64
			for x := range min(columns, width-left) {
				switch predictor {
				case byBytePlanes:
					for plane := range size {
						value = value<<8 | uint64(row[(plane*columns+x)*bands])
					}
				case byDifferences:
					value += d.unsigned(row[x*bands*size:][:size])
				default:
					value = d.unsigned(row[x*bands*size:][:size])
				}
				samples[y*width+left+x] = number(value, size, format)
			}
			err = file.Err()
		}
		if err != nil {
			return nil, err
		}
	}
	return samples, nil
}

var errDamagedTIFF = errors.New("the image is damaged or cut short")

// unpack returns the content of a strip or tile.
func (d *directory) unpack(data []byte) (io.Reader, error) {
	const plain, byLZW, deflate, oldDeflate, packBits = 1, 5, 8, 32946, 32773
	switch method := d.whole(tagCompression, plain); method {
	case plain:
		return bytes.NewReader(data), nil
	case byLZW:
		return lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8), nil
	case deflate, oldDeflate:
		r, err := zlib.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, errDamagedTIFF
		}
		return r, nil
	case packBits:
		return &runReader{data: data}, nil
	default:
		return nil, fmt.Errorf("TIFF compression %d is not read; save the image with Deflate or LZW", method)
	}
}

// runReader undoes PackBits.
type runReader struct{ data, run []byte }

func (r *runReader) Read(p []byte) (int, error) {
	for len(r.run) == 0 {
		if len(r.data) < 2 {
			return 0, io.EOF
		}
		used := 1
		if code := int(int8(r.data[0])); code >= 0 {
			used = min(code+2, len(r.data))
			r.run = r.data[1:used]
		} else if code != math.MinInt8 {
			used = 2
			r.run = bytes.Repeat(r.data[1:2], 1-code)
		}
		r.data = r.data[used:]
	}
	n := copy(p, r.run)
	r.run = r.run[n:]
	return n, nil
}
