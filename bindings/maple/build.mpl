# Builds the archive LibOre.mla. Run `maple build.mpl` in this folder, and then add the folder to libname.

read "connection.mpl";
read "rings.mpl";
read "commands.mpl";
LibraryTools:-Save('LibOreConnection', 'LibOreRings', 'LibOre', "LibOre.mla");
