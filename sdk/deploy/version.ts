/** That of package.json, which a browser cannot read. A test keeps the two alike. */
export const PACKAGE_VERSION = "0.1.0";
