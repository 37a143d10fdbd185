package texture

import (
	"encoding/binary"
	"image"
	"image/color"
	"io"
)

const tgaHeaderSize = 18

// tgaConfig accepts true-colour and grey images, packed or not. The format has no signature.
func tgaConfig(data []byte) (config image.Config, ok bool) {
	if len(data) < tgaHeaderSize || data[1] != 0 {
		return config, false
	}
	kind, bits := data[2]&^8, data[16]
	config.Width, config.Height = int(binary.LittleEndian.Uint16(data[12:])), int(binary.LittleEndian.Uint16(data[14:]))
	return config, kind == 2 && (bits == 24 || bits == 32) || kind == 3 && bits == 8
}

func decodeTGA(data []byte, config image.Config) (image.Image, error) {
	const longestRun = 128
	packed, size, layout := data[2]&8 != 0, int(data[16]/8), data[17]
	data = data[min(len(data), tgaHeaderSize+int(data[0])):]
	pixels := config.Width * config.Height
	if pixels/longestRun > len(data) {
		return nil, io.ErrUnexpectedEOF
	}
	picture := image.NewNRGBA(image.Rect(0, 0, config.Width, config.Height))
	left, repeats := 0, false // of the current packet
	for i := range pixels {
		if packed && left == 0 && len(data) > 0 {
			left, repeats, data = int(data[0]%longestRun)+1, data[0] >= longestRun, data[1:]
		}
		if len(data) < size {
			return nil, io.ErrUnexpectedEOF
		}
		c := color.NRGBA{data[0], data[0], data[0], 255}
		if size > 1 {
			c.G, c.R = data[1], data[2]
		}
		if size == 4 && layout&15 != 0 {
			c.A = data[3]
		}
		x, y := i%config.Width, i/config.Width
		if layout&16 != 0 {
			x = config.Width - 1 - x
		}
		if layout&32 == 0 {
			y = config.Height - 1 - y
		}
		picture.SetNRGBA(x, y, c)
		left--
		if !repeats || left == 0 {
			data = data[size:]
		}
	}
	return picture, nil
}
