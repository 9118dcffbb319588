"""Writes the files in this folder with NumPy itself. Entry [i, j, k, l] is 1000i + 100j + 10k + l."""
import numpy as np

data = np.fromfunction(lambda i, j, k, l: 1000 * i + 100 * j + 10 * k + l, (2, 3, 4, 5))
np.save("little-f8.npy", data)
np.save("big-f4-fortran.npy", np.asfortranarray(data.astype(">f4")))
np.save("little-i2.npy", data.astype("<i2"))
for version in (2, 3):
    with open(f"version-{version}.npy", "wb") as file:
        np.lib.format.write_array(file, data.astype("<f4"), version=(version, 0))
np.savez("stored.npz", data.astype(">f8"))
np.savez_compressed("several.npz", t=np.arange(3.0), w=np.asfortranarray(data), name="ψ field")
np.save("pickled.npy", np.array([{"w": 1}]), allow_pickle=True)
np.save("complex.npy", np.zeros((4, 4), np.complex64))
