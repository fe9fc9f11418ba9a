# Writes the files of the class Datasets into the folder sys.argv[1]. Each has a variable t.
import os, sys, warnings
import h5py, netCDF4, numcodecs, numpy as np, xarray, zarr

warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
rows, columns = np.indices((30, 34))
kelvin = (281 + 0.15 * rows + np.cos(columns / 4)).astype("f4")
counts = np.rint((kelvin - 280) * 100).astype("i2")


def holes(values, *fills):
    values = values.copy()
    for n, fill in enumerate(fills):
        values[2 + 7 * n : 7 + 7 * n, 5:14] = fill
    return values


def judge(name, values):
    np.ma.filled(np.ma.asarray(values).astype("f8"), np.nan).astype(">f8").tofile(name + ".meant")


def by_netcdf(name):
    with netCDF4.Dataset(name) as file:
        judge(name, file["t"][:])


def netcdf(name, values, fill=None, axes=("y", "x"), **attributes):
    for suffix, form in ("4.nc", "NETCDF4"), ("3.nc", "NETCDF3_64BIT_DATA" if values.dtype.kind == "u" else "NETCDF3_CLASSIC"):
        with netCDF4.Dataset(name + suffix, "w", format=form) as file:
            for axis, length in zip(axes, values.shape):
                file.createDimension(axis, length)
            t = file.createVariable("t", values.dtype, axes, fill_value=fill)
            t.setncatts(attributes)
            t.set_auto_maskandscale(False)
            t[:] = values
        by_netcdf(name + suffix)


netcdf("packed", holes(counts, -32767), -32767, scale_factor=0.01, add_offset=280.0)
netcdf("unsigned", holes((110 + rows + columns).astype("u1"), 255).view("i1"), -1, _Unsigned="true")
netcdf("unsigned-unfilled", (110 + rows + columns).astype("u1").view("i1"), _Unsigned="true")
netcdf("nan-and-missing", holes(kelvin, -999, np.nan), np.nan, missing_value=np.float32(-999))
netcdf("two-missing", holes(kelvin, -9999, 1e20, netCDF4.default_fillvals["f4"]), missing_value=np.float32([-9999, 1e20]))
netcdf("range", holes(kelvin, 1e20, -5, 400), valid_range=np.float32([0, 400]))
netcdf("integer-range", holes(counts, 30000, -32767), valid_min=np.int16(0), valid_max=np.int16(2000))
netcdf("huge-fill", holes(counts.astype("u8"), netCDF4.default_fillvals["u8"]))
netcdf("like-an-axis", kelvin, axes=("y", "t"))
netcdf("long-attributes", holes(kelvin, -999), -999, note="n" * 2500, story="s" * 70000, **{f"a{n}": "v" * 9 * n for n in range(60)})
netcdf("no-cell-filled", counts, -32767)
netcdf("odd-mask", counts, missing_value="none")

for suffix, form in ("4", "NETCDF4"), ("1", "NETCDF3_CLASSIC"), ("2", "NETCDF3_64BIT_OFFSET"), ("5", "NETCDF3_64BIT_DATA"), ("-alone", "NETCDF3_CLASSIC"):
    with netCDF4.Dataset(f"records{suffix}.nc", "w", format=form) as file:
        file.createDimension("time", None)
        file.createDimension("x", 33)
        if suffix != "-alone":
            file.createVariable("full", "i2", ("time", "x"))[:4] = counts[:4, :33]
        file.createVariable("t", "i2" if suffix == "-alone" else "f4", ("time", "x"))[:2] = kelvin[:2, :33]
    by_netcdf(f"records{suffix}.nc")

with h5py.File("committed.h5", "w") as file:
    file["real"] = np.dtype("f4")
    file.create_dataset("t", data=kelvin, dtype=file["real"])
    file["other"] = -kelvin
with h5py.File("elsewhere.h5", "w") as file:
    layout = h5py.VirtualLayout(kelvin.shape, "f4")
    layout[:] = h5py.VirtualSource("committed.h5", "other", kelvin.shape)
    file.create_virtual_dataset("virtual", layout)
    file.create_dataset("external", data=kelvin, external=[("external.bin", 0, kelvin.nbytes)])
    file["t"] = kelvin
    file["t"].attrs["pair"] = np.zeros(1, "i4,f4")
with h5py.File("odd-scale.h5", "w") as file:
    file["t"] = counts
    file["t"].attrs["scale_factor"] = np.zeros(1, "i4,f4")
with h5py.File("user-block.h5", "w", userblock_size=4096) as file:
    file["t"] = kelvin
with h5py.File("crowded.h5", "w", libver="latest") as file:
    for n in range(300):
        file.create_group(f"group-{n}-" + "g" * n)
    file["t"] = kelvin
for name, number, codec in ("zstd", 32015, numcodecs.Zstd()), ("blosc", 32001, numcodecs.Blosc()):
    with h5py.File(name + ".h5", "w") as file:
        t = file.create_dataset("t", kelvin.shape, "f4", chunks=kelvin.shape, compression=number, allow_unknown_filter=True)
        t.id.write_direct_chunk((0, 0), bytes(codec.encode(kelvin)))
with h5py.File("szip.h5", "w") as file:
    file.create_dataset("t", data=kelvin, compression="szip")
for name in "committed", "elsewhere", "user-block", "crowded", "zstd", "blosc":
    judge(name + ".h5", kelvin)

one = xarray.Dataset({"t": (("y", "x"), holes(kelvin, np.nan), {"units": "K"})}, {"y": np.arange(30.0)})
for name, encoding in {
    "default": {},
    "filled": {"_FillValue": -999.0, "compressor": numcodecs.ZFPY()},
    "packed": {"_FillValue": -32767, "dtype": "i2", "scale_factor": 0.01, "add_offset": 280.0},
}.items():
    one.to_zarr(name + ".zarr", encoding={"t": encoding})
    judge(name + ".zarr", xarray.open_zarr(name + ".zarr").t.values)
with zarr.ZipStore("zipped.zip", mode="w") as store:
    one.to_zarr(store)
judge("zipped.zip", one.t.values)

# Large enough for several Blosc blocks and for far matches, and with a last block that is short.
noise = np.random.default_rng(1).integers(0, 4000, 9001)
long = np.concatenate([noise, np.zeros(5000), noise, np.arange(47005) // 7])
codecs = {"plain": None, "zlib": numcodecs.Zlib(), "gzip": numcodecs.GZip(), "zstd": numcodecs.Zstd(), "lz4": numcodecs.LZ4()}
for compressor in "blosclz", "lz4", "zlib", "zstd":
    for shuffle in range(3):
        codecs[f"{compressor}-{shuffle}"] = numcodecs.Blosc(compressor, 9 if shuffle == 0 else 1, shuffle)
group = zarr.open_group("codecs.zarr", "w")
for n, (name, codec) in enumerate(codecs.items()):
    group.array(name, long.astype(["<f4", ">i2", "<f8"][n % 3]), chunks=70005, compressor=codec)
group.array("fortran", long.reshape(7, 73, 137), chunks=(4, 50, 100), order="F", filters=[numcodecs.Shuffle(8)])
judge("codecs.zarr", long)
zarr.array(counts, store="delta.zarr", filters=[numcodecs.Delta("i2")])

for name, form in ("whole4.nc", "NETCDF4"), ("whole3.nc", "NETCDF3_64BIT_OFFSET"):
    with netCDF4.Dataset(name, "w", format=form) as file:
        file.setncatts({"title": "\u00dcber", "gap": np.nan, "levels": np.float32([0.1, 2])})
        for axis, length in ("time", None), ("y", 30), ("x", 34), ("two", 2), ("letters", 5):
            file.createDimension(axis, length)

        def add(name, axes, values, fill=None, group=file, **attributes):
            values = np.asarray(values)
            variable = group.createVariable(name, str if values.dtype.kind == "O" else values.dtype, axes, fill_value=fill)
            variable.setncatts(attributes)
            variable.set_auto_maskandscale(False)
            variable[tuple(slice(n) for n in values.shape)] = values

        add("time", ("time",), [0.1, 1.7, 2.9], units="days since 2000-01-01", bounds="time_bounds")
        add("time_bounds", ("time", "two"), np.arange(6).reshape(3, 2) / 7)
        add("latitude", ("y", "x"), kelvin / 7)
        add("t", ("time", "y", "x"), [holes(kelvin, -999), kelvin, holes(kelvin, 1e20)], -999, missing_value=np.float32(1e20), coordinates="latitude")
        add("short", ("time", "x"), kelvin[:1].astype("f8"))
        add("rain", ("y", "x"), np.maximum(0, kelvin - 283), valid_min=np.float32(0))
        add("wind", ("y", "x"), kelvin - 283, coordinates="latitude")
        add("when", ("y", "x"), kelvin.astype("f8"), units="days since 2000-01-01")
        add("gaps", ("y", "x"), holes(kelvin, np.nan))
        add("five", ("two", "letters", "two", "y", "x"), np.broadcast_to(kelvin, (2, 5, 2, 30, 34)))
        add("packed", ("y", "x"), holes(counts, -32767), -32767, scale_factor=0.01, add_offset=280.0)
        add("bytes", ("y", "x"), (110 + rows).astype("u1").view("i1"), _Unsigned="true")
        add("scalar", (), np.float32(0.1))
        add("station", ("two", "letters"), np.frombuffer(b"northsea\0\0", "S1").reshape(2, 5))
        if form == "NETCDF4":
            add("label", ("two",), np.array(["\u00e5r", "longer"], object))
            add("depth", ("y", "x"), kelvin, group=file.createGroup("ocean"), units="m")
            file.createVariable("pairs", file.createCompoundType(np.dtype("i4,f4"), "pair"), ("two",))
xarray.open_dataset("whole4.nc", drop_variables=["t", "five", "short", "pairs"]).to_zarr("whole.zarr")
