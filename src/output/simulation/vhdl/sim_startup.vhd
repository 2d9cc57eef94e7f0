-- Only the end of start-up is modelled. For simulation only; written by modeweave.
library ieee;
use ieee.std_logic_1164.all;
use work.{{ name }}_chip.all;

entity {{ startup }} is
    port (
        CLK, GSR, GTS, KEYCLEARB, PACK, USRCCLKO, USRCCLKTS, USRDONEO, USRDONETS : in std_logic;
        CFGCLK, CFGMCLK, EOS, PREQ : out std_logic := '0'
    );
end entity;

architecture model of {{ startup }} is
begin
    EOS <= '1' when started else '0';
end architecture;
