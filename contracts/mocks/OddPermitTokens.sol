// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PermitToken} from "./PermitToken.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";

/// @notice Like DAI, it has the domain and the nonces of EIP-2612, but not its `permit`.
contract OlderPermitToken is ERC20("Older", "OLDER"), EIP712("Older", "1") {
    mapping(address owner => uint256) public nonces;

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    // solhint-disable-next-line func-name-mixedcase
    function DOMAIN_SEPARATOR() external view returns (bytes32) {
        return _domainSeparatorV4();
    }
}

/// @notice Like USDC, it takes no bare signature from an owner that has code.
contract VouchedPermitToken is PermitToken {
    error NotVouchedFor();

    function _useNonce(address owner) internal override returns (uint256) {
        if (owner.code.length != 0) revert NotVouchedFor();
        return super._useNonce(owner);
    }
}
