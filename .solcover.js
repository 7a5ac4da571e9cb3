module.exports = { skipFiles: ["mocks"], istanbulReporter: ["text", "html"] };
