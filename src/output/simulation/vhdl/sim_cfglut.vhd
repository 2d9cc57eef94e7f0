-- A LUT whose contents shift in, top bit first. For simulation only; written by modeweave.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity CFGLUT5 is
    generic (INIT : bit_vector := X"00000000");
    port (CLK, CE, CDI, I0, I1, I2, I3, I4 : in std_logic; O5, O6, CDO : out std_logic);
end entity;

architecture model of CFGLUT5 is
    signal contents : std_logic_vector(31 downto 0) := to_stdlogicvector(INIT);
begin
    contents <= contents(30 downto 0) & CDI when rising_edge(CLK) and CE = '1';
    O5 <= contents(to_integer(unsigned'(I3 & I2 & I1 & I0)));
    O6 <= contents(to_integer(unsigned'(I4 & I3 & I2 & I1 & I0)));
    CDO <= contents(31);
end architecture;
