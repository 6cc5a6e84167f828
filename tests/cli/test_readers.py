"""Other people's readers open fields.exo, and find a uniform compression of 0.1% in it."""
import numpy as np
import pytest
import xarray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOExodus import vtkExodusIIReader
from vtkmodules.vtkIOIOSS import vtkIOSSReader

from program import BLOCK, CASES, run, summary

PLANE = ([1e-3 / 3, -1e-3, 0], [0, -16e3, -4e3, 0, 0, 0])
SOLID = ([0.25e-3, 0.25e-3, -1e-3], [0, 0, -15e3, 0, 0, 0])
MESHES = {
    "quad": ([BLOCK], PLANE),
    "tri": ([BLOCK, "--set", "mesh.cell=tri"], PLANE),
    "mixed": ([CASES / "mixed.cfg"], PLANE),
    "hex": ([CASES / "cube.cfg"], SOLID),
    "tet": ([CASES / "cube.cfg", "--set", "mesh.cell=tet"], SOLID),
}


@pytest.fixture(scope="module", params=MESHES)
def squeezed(request, tmp_path_factory):
    (case, *words), (strain, stress) = MESHES[request.param]
    folder = tmp_path_factory.mktemp(request.param)
    run(case, folder, *words)
    return folder, np.array(strain), np.array(stress)


def read_with_exodus_reader(path):
    reader = vtkExodusIIReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    reader.SetAllArrayStatus(reader.NODAL, 1)
    reader.SetAllArrayStatus(reader.ELEM_BLOCK, 1)
    reader.SetTimeStep(reader.GetNumberOfTimeSteps() - 1)
    reader.Update()
    blocks = reader.GetOutput().GetBlock(0)
    return [blocks.GetBlock(i) for i in range(blocks.GetNumberOfBlocks())]


def read_with_ioss_reader(path):
    reader = vtkIOSSReader()
    reader.AddFileName(path)
    reader.UpdateInformation()
    reader.UpdateTimeStep(1.0)
    blocks = reader.GetOutputDataObject(0)
    parts = [blocks.GetPartition(i, 0) for i in range(blocks.GetNumberOfPartitionedDataSets())]
    return [part for part in parts if part]


def stresses(cells):
    """The IOSS reader joins the components into a tensor, and the older one does not."""
    tensors = cells.GetArray("stress") or cells.GetArray("stress_")
    if tensors:
        return vtk_to_numpy(tensors)
    return np.column_stack([vtk_to_numpy(cells.GetArray(f"stress_{axes}"))
                            for axes in ("xx", "yy", "zz", "xy", "yz", "zx")])


@pytest.mark.parametrize("read", [read_with_exodus_reader, read_with_ioss_reader])
def test_vtk_finds_a_vector_that_warps_and_a_tensor(squeezed, read):
    folder, strain, stress = squeezed
    blocks = read(str(folder / "fields.exo"))
    assert sum(block.GetNumberOfCells() for block in blocks) == summary(folder)["cells"]
    for block in blocks:
        displacement = vtk_to_numpy(block.GetPointData().GetArray("displacement"))
        warped = vtk_to_numpy(block.GetPoints().GetData())
        # Before the reader warped them, the nodes lay on multiples of 1/8.
        unwarped = warped / (1 + strain)
        assert unwarped * 8 == pytest.approx(np.round(unwarped * 8), abs=1e-4)
        assert displacement.shape[1] >= summary(folder)["dimension"]
        assert displacement == pytest.approx((unwarped * strain)[:, :displacement.shape[1]],
                                             abs=1e-5)
        tensors = stresses(block.GetCellData())
        assert tensors == pytest.approx(np.tile(stress, (len(tensors), 1)), abs=160)


def test_xarray_finds_fields_and_sets_by_name(squeezed):
    folder, strain, _ = squeezed
    with xarray.open_dataset(folder / "fields.exo") as fields:
        (moved,) = fields.filter_by_attrs(long_name="displacementY").values()
        assert moved.units == "m"
        assert moved[-1].values == pytest.approx(strain[1] * fields.coordy.values, abs=1e-5)
        (base,) = fields.filter_by_attrs(long_name="ymin", kind="boundary").values()
        assert list(base.values - 1) == list(np.flatnonzero(fields.coordy.values == 0))
        assert not fields.filter_by_attrs(long_name="pore_pressure")


def test_pore_pressure_is_a_field_where_there_is_water(tmp_path):
    run(BLOCK, tmp_path, "--set", "water.pressure=3 kPa")
    with xarray.open_dataset(tmp_path / "fields.exo") as fields:
        (pressure,) = fields.filter_by_attrs(long_name="pore_pressure").values()
        assert pressure[-1].values == pytest.approx(3e3)
