package model

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/shape"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

func cloudOf(n *shape.Node, style shape.Style) (*figure.Cloud, geom.Vec3) { return nil, geom.Vec3{} }
