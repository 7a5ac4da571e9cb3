// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

interface ILender {
    function flash(bytes calldata data) external returns (bytes memory);

    function borrow(address token, uint128 amount, address recipient) external;
}

interface IToken {
    function approve(address spender, uint256 amount) external returns (bool);
}

/// @notice Takes a loan and does nothing with it, so that the benchmark shows what the loan itself costs.
contract MinimalBorrower {
    ILender private immutable LENDER;

    error NotLender(address caller);

    constructor(ILender lender, IToken token) {
        LENDER = lender;
        token.approve(address(lender), type(uint256).max);
    }

    function run(address token, uint128 amount) external {
        LENDER.flash(abi.encode(token, amount));
    }

    function onFlash(bytes calldata data) external returns (bytes memory) {
        if (msg.sender != address(LENDER)) revert NotLender(msg.sender);
        (address token, uint128 amount) = abi.decode(data, (address, uint128));
        LENDER.borrow(token, amount, address(this));
        return "";
    }
}
