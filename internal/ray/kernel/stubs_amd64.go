//go:build !purego

package kernel

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

//go:noescape
func launchAVX2(w *Wave, frame *Frame, rays *[6]float32, n int)

//go:noescape
func launchAVX512(w *Wave, frame *Frame, rays *[6]float32, n int)

//go:noescape
func descendAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func descendAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func listActiveAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func listActiveAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func advanceAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func advanceAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func compactAVX2(w *Wave)

//go:noescape
func compactAVX512(w *Wave)

//go:noescape
func clipToCellsAVX2(w *Wave)

//go:noescape
func clipToCellsAVX512(w *Wave)

//go:noescape
func cullQuadricsVector(w *Wave, blocks *Quadrics)

//go:noescape
func clipVector(dst *int32, box *geom.Box, rays *geom.Ray, limits *float64, n int) int

//go:noescape
func cullAVX512(w *Wave, blocks *Block)

//go:noescape
func intersectVector(w *Wave, blocks *Block, stop uint32)

//go:noescape
func cullAVX2(w *Wave, blocks *Block)

//go:noescape
func cullLineVector(line *Line, blocks *Block, n int) uint64
