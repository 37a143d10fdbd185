package picture

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/parallel"
)

// Channel is one number for each pixel, counted from the top left. At is called concurrently.
type Channel struct {
	Name string
	At   func(x, y int) float32
}

func appendRow(to []byte, width, y int, channels ...Channel) []byte {
	for x := range width {
		for _, c := range channels {
			to = binary.LittleEndian.AppendUint32(to, math.Float32bits(c.At(x, y)))
		}
	}
	return to
}

// WritePFM writes three channels as a portable float map.
func WritePFM(w io.Writer, width, height int, rgb [3]Channel) error {
	row := fmt.Appendf(nil, "PF\n%d %d\n-1.0\n", width, height)
	for y := height - 1; y >= 0; y-- {
		row = appendRow(row, width, y, rgb[:]...)
		if _, err := w.Write(row); err != nil {
			return err
		}
		row = row[:0]
	}
	return nil
}

// exrRows is the height of a block under OpenEXR's ZIP compression.
const exrRows = 16

// WriteEXR writes channels as an OpenEXR picture of 32-bit floats, compressed without loss.
func WriteEXR(ctx context.Context, w io.Writer, width, height int, channels []Channel) error {
	channels = slices.SortedFunc(slices.Values(channels), func(a, b Channel) int { return strings.Compare(a.Name, b.Name) })
	blocks := make([][]byte, (height+exrRows-1)/exrRows)
	err := parallel.Ranges(ctx, height, exrRows, func(_, from, to int) error {
		raw := make([]byte, 0, 4*width*len(channels)*(to-from))
		for y := from; y < to; y++ {
			for _, c := range channels {
				raw = appendRow(raw, width, y, c)
			}
		}
		packed, err := zipBlock(raw)
		blocks[from/exrRows] = append(words(uint32(from), uint32(len(packed))), packed...)
		return err
	})
	if err != nil {
		return err
	}
	header := exrHeader(width, height, channels)
	offset := len(header) + 8*len(blocks)
	for _, block := range blocks {
		header = binary.LittleEndian.AppendUint64(header, uint64(offset))
		offset += len(block)
	}
	return writeAll(w, append([][]byte{header}, blocks...))
}

func words(values ...uint32) (data []byte) {
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, v)
	}
	return data
}

func exrHeader(width, height int, channels []Channel) []byte {
	const magic, version, floatType, zipCompression = 20000630, 2, 2, 3
	header := words(magic, version)
	attribute := func(name, kind string, value []byte) {
		header = slices.Concat(header, []byte(name+"\x00"+kind+"\x00"), words(uint32(len(value))), value)
	}
	var list []byte
	for _, c := range channels {
		list = slices.Concat(list, []byte(c.Name+"\x00"), words(floatType, 0, 1, 1))
	}
	window, one := words(0, 0, uint32(width-1), uint32(height-1)), words(math.Float32bits(1))
	attribute("channels", "chlist", append(list, 0))
	attribute("compression", "compression", []byte{zipCompression})
	attribute("dataWindow", "box2i", window)
	attribute("displayWindow", "box2i", window)
	attribute("lineOrder", "lineOrder", []byte{0})
	attribute("pixelAspectRatio", "float", one)
	attribute("screenWindowCenter", "v2f", words(0, 0))
	attribute("screenWindowWidth", "float", one)
	return append(header, 0)
}

// zipBlock parts the even bytes from the odd, takes differences and deflates them. A block that would
// not shrink is stored as it is.
func zipBlock(raw []byte) ([]byte, error) {
	parted := make([]byte, len(raw))
	for i, b := range raw {
		parted[i/2+i%2*(len(raw)/2)] = b
	}
	for i := len(parted) - 1; i > 0; i-- {
		parted[i] += 128 - parted[i-1]
	}
	var packed bytes.Buffer
	packer, err := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	if err != nil {
		return nil, err
	}
	if _, err := packer.Write(parted); err != nil {
		return nil, err
	}
	if err := packer.Close(); err != nil || packed.Len() >= len(raw) {
		return raw, err
	}
	return packed.Bytes(), nil
}
